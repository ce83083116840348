# Finish the other files when one fails, and redo the jobs of a run that was killed.
keep-going: true
rerun-incomplete: true
