#> title
#
# Each check takes the complete cases of one analysis and fits it again. No number of trialsap's is given to R: only
# the data after derivation and imputation, and the method that was used. crosscheck.txt says what is not checked.
#
# To run it:  Rscript crosscheck.R    or, in R, setwd() to this folder and source("crosscheck.R").
# It writes R's numbers to r_results.csv, and any errors to r_checks.csv.
#
# The functions are in the folder "functions". The calls of glm(), coxph(), glmer() and the rest are in models.R,
# survival.R, random.R, repeated.R, comparisons.R and equations.R. To look into a check, run the lines inside it on
# its data, as after d <- data_main.

script <- sub("^--file=", "", grep("^--file=.*crosscheck[.]R$", commandArgs(), value = TRUE))
if (length(script)) setwd(dirname(gsub("~+~", " ", script[1], fixed = TRUE)))
for (file in list.files("functions", "[.]R$", full.names = TRUE)) source(file)
start_results()

# The data ------------------------------------------------------------------------------------------------------------

#> data

# The checks ----------------------------------------------------------------------------------------------------------
#> checks

message("\n", R.version.string)
for (package in sort(loadedNamespaces())) message(package, " ", packageVersion(package))
