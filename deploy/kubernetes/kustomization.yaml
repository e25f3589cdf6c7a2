# The secrets wam-database, wam-keys and lam-key are made apart from these files. The guide is docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: commonwatt
resources:
  - wam.yaml
  - lam.yaml
# Add newName to each, for the registry that you push to.
images:
  - {name: commonwatt-wam, newTag: 0.1.0}
  - {name: commonwatt-lam, newTag: 0.1.0}
  - {name: commonwatt-cli, newTag: 0.1.0}
