# A starting point that has NOT been run on a cluster. See docs/farm.md.
apiVersion: v1
kind: ConfigMap
metadata: { name: timeweave-nats }
data:
  nats.conf: |
    server_name: $SERVER_NAME
    http_port: 8222
    ping_interval: "5s"
    ping_max: 2
    # Less than the claim, so that NATS refuses a write before the disk does.
    jetstream { store_dir: /data, max_file_store: 8GB }
    authorization { user: timeweave, password: $PASSWORD }
    cluster {
      name: timeweave
      port: 6222
      routes: [
        nats://timeweave-nats-0.timeweave-nats:6222
        nats://timeweave-nats-1.timeweave-nats:6222
        nats://timeweave-nats-2.timeweave-nats:6222
      ]
    }
---
apiVersion: v1
kind: Service
metadata: { name: timeweave-nats }
spec:
  clusterIP: None
  # The servers must find each other before any of them is ready.
  publishNotReadyAddresses: true
  selector: { app: timeweave-nats }
  ports:
    - { name: client, port: 4222 }
    - { name: cluster, port: 6222 }
---
# The routes between the servers have no login, so only the servers may reach that port.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: timeweave-nats }
spec:
  podSelector: { matchLabels: { app: timeweave-nats } }
  ingress:
    - from: [{ podSelector: { matchLabels: { app: timeweave-nats } } }]
    - ports: [{ port: 4222 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: timeweave-nats }
spec:
  serviceName: timeweave-nats
  replicas: 3
  podManagementPolicy: Parallel
  selector: { matchLabels: { app: timeweave-nats } }
  template:
    metadata: { labels: { app: timeweave-nats } }
    spec:
      securityContext: { runAsUser: 10001, runAsNonRoot: true, fsGroup: 10001 }
      containers:
        - name: nats
          image: nats:2
          args: [--config, /etc/nats/nats.conf]
          env:
            - { name: SERVER_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
            - { name: PASSWORD, valueFrom: { secretKeyRef: { name: timeweave, key: nats-password } } }
            - { name: GOMEMLIMIT, value: 1500MiB }
          # The first page needs only the process. /healthz also needs the cluster, which a restart would not bring back.
          livenessProbe: { httpGet: { path: /, port: 8222 }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /healthz, port: 8222 }, timeoutSeconds: 5 }
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { cpu: "2", memory: 2Gi }
          volumeMounts:
            - { name: config, mountPath: /etc/nats }
            - { name: data, mountPath: /data }
      volumes:
        - { name: config, configMap: { name: timeweave-nats } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 10Gi } } }
