# Build the image, push it to your registry, put its name below, and: kubectl apply -k deploy
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [kubernetes.yaml]
images: [{ name: sir-lab, newName: sir-lab, newTag: 1.0.0 }]
configMapGenerator: [{ name: sir-lab-nginx, files: [nginx.conf] }]
