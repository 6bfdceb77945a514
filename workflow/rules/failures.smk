# In: the jobs that failed. Out: results/failed.tsv, and the tables of the samples that didn't.

from genarch.workflow.failures import begin_run, salvage


onstart:
    begin_run(workflow)


onerror:
    if workflow.execution_settings.keep_going:
        salvage(workflow)
