# A starting point that has NOT been run on a cluster. See docs/farm.md, which also says where the memory figures come from.
#
# Processes of different builds refuse each other's work, so each deployment stops all its pods before it starts new ones.
apiVersion: v1
kind: ConfigMap
metadata: { name: timeweave }
data:
  TIMEWEAVE_LISTEN: 0.0.0.0:7411
  # The names that it has outside the cluster, with commas between them.
  PUBLIC_HOSTS: timeweave.example.edu
  TIMEWEAVE_LOG_FORMAT: json
  TIMEWEAVE_NATS: nats://timeweave-nats:4222
  TIMEWEAVE_NATS_USER: timeweave
  TIMEWEAVE_NATS_REPLICAS: "3"
---
apiVersion: v1
kind: Service
metadata: { name: timeweave }
spec:
  selector: { app: timeweave-gateway }
  ports: [{ port: 7411 }]
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: { name: timeweave }
spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 5Gi } } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: timeweave-gateway }
spec:
  # The store is one SQLite file on the claim, which must be block storage and not a network file system.
  replicas: 1
  strategy: { type: Recreate }
  selector: { matchLabels: { app: timeweave-gateway } }
  template:
    metadata: { labels: { app: timeweave-gateway } }
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 10001, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, gateway]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
            - { name: NAMESPACE, valueFrom: { fieldRef: { fieldPath: metadata.namespace } } }
            - name: TIMEWEAVE_HOSTS
              value: timeweave,timeweave.$(NAMESPACE),timeweave.$(NAMESPACE).svc,timeweave.$(NAMESPACE).svc.cluster.local,$(PUBLIC_HOSTS)
          # It copies and migrates an older database before it listens.
          startupProbe: { httpGet: { path: /livez, port: 7411 }, periodSeconds: 5, failureThreshold: 120 }
          livenessProbe: { httpGet: { path: /livez, port: 7411 }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: 7411 }, timeoutSeconds: 5 }
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { cpu: "2", memory: 4Gi }
          securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: data, mountPath: /data }, { name: tmp, mountPath: /tmp }]
      volumes: [{ name: data, persistentVolumeClaim: { claimName: timeweave } }, { name: tmp, emptyDir: {} }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: timeweave-stages }
spec:
  replicas: 2
  strategy: { type: Recreate }
  selector: { matchLabels: { app: timeweave-stages } }
  template:
    metadata: { labels: { app: timeweave-stages } }
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 10001, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, ingest, conflicts, preprocess, assign, --cores, "2"]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
          livenessProbe: { httpGet: { path: /livez, port: 7411 }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: 7411 }, timeoutSeconds: 5 }
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { cpu: "2", memory: 4Gi }
          securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: timeweave-search }
spec:
  replicas: 4
  strategy: { type: Recreate }
  selector: { matchLabels: { app: timeweave-search } }
  template:
    metadata: { labels: { app: timeweave-search } }
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 10001, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, search, --cores, "2"]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
          livenessProbe: { httpGet: { path: /livez, port: 7411 }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: 7411 }, timeoutSeconds: 5 }
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { cpu: "2", memory: 4Gi }
          securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
