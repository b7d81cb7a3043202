# The nginx and two replicas of compose.yaml. kustomization.yaml adds nginx.conf and names the image.
# A StatefulSet replaces one replica at a time, and lets nginx reach each by a name of its own.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sir-lab-replica
spec:
  replicas: 2
  serviceName: sir-lab-replica
  # nginx leaves a replica alone for 5 seconds after it has failed.
  minReadySeconds: 10
  selector:
    matchLabels: { app: sir-lab-replica }
  template:
    metadata:
      labels: { app: sir-lab-replica }
    spec:
      automountServiceAccountToken: false
      # 5 seconds for preStop, and then the 15 that Compose gives.
      terminationGracePeriodSeconds: 20
      containers:
        - name: sir-lab
          image: sir-lab:1.0.0
          ports: [{ containerPort: 8050 }]
          env: [{ name: WEB_CONCURRENCY, value: "2" }]
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { memory: 2048Mi }
          startupProbe:
            httpGet: { path: /health, port: 8050 }
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /health, port: 8050 }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /health, port: 8050 }
            timeoutSeconds: 5
          lifecycle:
            # Let the Service notice before the server stops listening.
            preStop: { exec: { command: [sleep, "5"] } }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts: [{ name: tmp, mountPath: /tmp }]
      volumes: [{ name: tmp, emptyDir: {} }]
---
apiVersion: v1
kind: Service
metadata:
  name: sir-lab-replica
spec:
  clusterIP: None
  selector: { app: sir-lab-replica }
  ports: [{ port: 8050 }]
---
apiVersion: v1
kind: Service
metadata:
  name: app1
spec:
  selector: { statefulset.kubernetes.io/pod-name: sir-lab-replica-0 }
  ports: [{ port: 8050 }]
---
apiVersion: v1
kind: Service
metadata:
  name: app2
spec:
  selector: { statefulset.kubernetes.io/pod-name: sir-lab-replica-1 }
  ports: [{ port: 8050 }]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sir-lab
spec:
  replicas: 2
  selector:
    matchLabels: { app: sir-lab }
  template:
    metadata:
      labels: { app: sir-lab }
    spec:
      automountServiceAccountToken: false
      containers:
        - name: nginx
          image: nginxinc/nginx-unprivileged:stable-alpine
          ports: [{ containerPort: 8080 }]
          resources:
            requests: { cpu: 100m, memory: 64Mi }
            limits: { memory: 512Mi }
          readinessProbe:
            httpGet: { path: /health, port: 8080 }
            timeoutSeconds: 5
          lifecycle:
            preStop: { exec: { command: [sleep, "5"] } }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            - { name: config, mountPath: /etc/nginx/nginx.conf, subPath: nginx.conf }
      volumes:
        - { name: tmp, emptyDir: {} }
        - { name: config, configMap: { name: sir-lab-nginx } }
---
# Point your ingress here.
apiVersion: v1
kind: Service
metadata:
  name: sir-lab
spec:
  selector: { app: sir-lab }
  ports: [{ port: 80, targetPort: 8080 }]
