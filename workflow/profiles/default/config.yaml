# Used when no other workflow profile is named.
rerun-incomplete: true
rerun-triggers: [mtime, params, input, software-env] # each rule's code is one of its params
resources:
  ncbi_connections: 1
