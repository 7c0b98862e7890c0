# A starting point that has NOT been run on a cluster. See docs/farm.md.
#
#   kubectl create secret generic timeweave \
#       --from-literal=token=$(openssl rand -hex 32) --from-literal=nats-password=p$(openssl rand -hex 32)
#   kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [nats.yaml, timeweave.yaml]
images:
  # Push the image of deploy/Dockerfile to your registry, and name it here.
  - { name: timeweave, newName: registry.example.edu/timeweave, newTag: 0.1.0 }
