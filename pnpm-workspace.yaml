packages:
  - packages/*
  - bench
  - examples
  - playground

# tsdown asks for an older TypeScript, but with isolated declarations it never calls it.
peerDependencyRules:
  allowedVersions:
    typescript: "7"
autoInstallPeers: false
