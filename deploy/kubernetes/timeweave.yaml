# A starting point that has NOT been run on a cluster. See docs/farm.md.
apiVersion: v1
kind: ConfigMap
metadata: { name: timeweave }
data:
  TIMEWEAVE_LISTEN: 0.0.0.0:7411
  TIMEWEAVE_HOSTS: timeweave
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
      securityContext: { runAsNonRoot: true, fsGroup: 10001 }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, gateway]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
          readinessProbe: { httpGet: { path: /healthz, port: 7411 } }
          resources: { requests: { cpu: 250m, memory: 512Mi } }
          volumeMounts: [{ name: data, mountPath: /data }]
      volumes: [{ name: data, persistentVolumeClaim: { claimName: timeweave } }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: timeweave-stages }
spec:
  replicas: 2
  selector: { matchLabels: { app: timeweave-stages } }
  template:
    metadata: { labels: { app: timeweave-stages } }
    spec:
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, fsGroup: 10001 }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, ingest, conflicts, preprocess, assign, --cores, "2"]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
          readinessProbe: { httpGet: { path: /healthz, port: 7411 } }
          resources: { requests: { cpu: 500m, memory: 1Gi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: timeweave-search }
spec:
  replicas: 4
  selector: { matchLabels: { app: timeweave-search } }
  template:
    metadata: { labels: { app: timeweave-search } }
    spec:
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, fsGroup: 10001 }
      containers:
        - name: timeweave
          image: timeweave
          args: [serve, search, --cores, "2"]
          envFrom: [{ configMapRef: { name: timeweave } }]
          env:
            - { name: TIMEWEAVE_NATS_PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: TIMEWEAVE_TOKEN, valueFrom: { secretKeyRef: { name: timeweave, key: token } } }
          readinessProbe: { httpGet: { path: /healthz, port: 7411 } }
          resources: { requests: { cpu: "2", memory: 2Gi } }
