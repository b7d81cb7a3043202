# Build the image, push it to your registry, and put its name below.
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
        - name: sir-lab
          image: sir-lab:1.0.0
          ports: [{ containerPort: 8050 }]
          env: [{ name: WEB_CONCURRENCY, value: "2" }]
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { memory: 2Gi }
          readinessProbe:
            httpGet: { path: /health, port: 8050 }
          livenessProbe:
            httpGet: { path: /health, port: 8050 }
            initialDelaySeconds: 20
            timeoutSeconds: 5
          lifecycle:
            # Let the load balancer notice before the server stops listening.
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
  name: sir-lab
spec:
  selector: { app: sir-lab }
  ports: [{ port: 80, targetPort: 8050 }]
