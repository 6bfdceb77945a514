description: Downloads by accession. The environment variable `NCBI_API_KEY` is sent if it is set.
type: object
default: {}
additionalProperties: false
properties:
  url:
    description: The EFetch service, or a mirror of it.
    type: string
    pattern: "^https?://"
    default: https://eutils.ncbi.nlm.nih.gov/entrez/eutils/efetch.fcgi
  retries:
    description: Further attempts after a failed request, each after twice the wait.
    type: integer
    minimum: 0
    default: 5
