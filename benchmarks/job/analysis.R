# The work of plan.yaml in R's usual packages, each with its default settings: Rscript analysis.R DATA OUT
for (package in c("survival", "sandwich", "lme4", "ordinal", "mice", "flextable")) {
  suppressPackageStartupMessages(library(package, character.only = TRUE))
}
paths <- commandArgs(trailingOnly = TRUE)
trial <- within(read.csv(paths[1], na.strings = "", fileEncoding = "UTF-8-BOM"), {
  arm <- factor(arm, c("Control", "Exercise"))
  fell <- fell == "yes"
  admitted <- admitted == "yes"
  died <- died == "yes"
  sex <- factor(sex, c("Female", "Male"))
  home <- factor(home, c("Alone", "Family", "Care"))
  independence <- ordered(independence, c("Bedbound", "Assisted", "Aided", "Free"))
})
TREATED <- "armExercise"
planned <- function(outcome, ...) reformulate(c("arm", "scale(age)", "sex", "scale(mobility_0)", ...), str2lang(outcome))

estimates <- NULL
record <- function(outcome, method, statistic, b, se, df = Inf, analysis = "main", subgroup = "", level = "") {
  limits <- b + c(0, -1, 1) * qt(0.975, df) * se
  if (endsWith(statistic, "ratio")) limits <- exp(limits)
  estimates <<- rbind(estimates, data.frame(
    outcome, analysis, method, subgroup, level, statistic, value = limits[1], lower = limits[2], upper = limits[3]
  ))
}
record_fit <- function(outcome, method, statistic, fit, covariance = vcov(fit), b = coef(fit), ...) {
  record(outcome, method, statistic, b[[TREATED]], sqrt(covariance[TREATED, TREATED]), ...)
}

for (outcome in c("fell", "admitted")) {
  record_fit(outcome, "odds", "odds_ratio", glm(planned(outcome), binomial, trial))
  fit <- glmer(planned(outcome, "(1 | site)"), trial, binomial, nAGQ = 9)
  record_fit(outcome, "odds_by_site", "odds_ratio", fit, b = fixef(fit))
  fit <- glm(planned(outcome), poisson, trial)
  record_fit(outcome, "risk", "risk_ratio", fit, sandwich(fit))
}
fit <- lm(planned("mobility"), trial)
record_fit("mobility", "means", "mean_difference", fit, df = fit$df.residual)
record_fit("independence", "shift", "odds_ratio", clm(planned("independence"), data = trial))
fit <- glm(planned("visits", "offset(log(days))"), poisson, trial)
record_fit("visits", "rate", "rate_ratio", fit, sandwich(fit))
record_fit("death", "hazard", "hazard_ratio", coxph(planned("Surv(days, died)"), trial))

interactions <- NULL
for (subgroup in c("sex", "home")) {
  fit <- glm(update(planned("fell", subgroup), paste("~ . - arm + arm:", subgroup)), binomial, trial)
  within_level <- grep(TREATED, names(coef(fit)))
  b <- coef(fit)[within_level]
  covariance <- vcov(fit)[within_level, within_level]
  for (i in seq_along(b)) {
    record("fell", "odds", "odds_ratio", b[[i]], sqrt(covariance[i, i]), subgroup = subgroup, level = levels(trial[[subgroup]])[i])
  }
  steps <- diff(diag(length(b)))
  wald <- mahalanobis(drop(steps %*% b), FALSE, steps %*% covariance %*% t(steps))
  interactions <- rbind(interactions, data.frame(subgroup, p = pchisq(wald, nrow(steps), lower.tail = FALSE)))
}

incomplete <- trial[c("arm", "fell", "mobility", "age", "sex", "home", "mobility_0", "admitted")]
incomplete$fell <- factor(incomplete$fell)
completed <- complete(mice(incomplete, m = 25, printFlag = FALSE, seed = 1), "all")
record_pooled <- function(outcome, method, statistic, fits) {
  row <- subset(summary(pool(fits)), term == TREATED)
  record(outcome, method, statistic, row$estimate, row$std.error, row$df, analysis = "imputed")
}
record_pooled("mobility", "means", "mean_difference", lapply(completed, function(one) lm(planned("mobility"), one)))

by_arm <- function(names) as_flextable(summarizor(trial[c("arm", names)], by = "arm"))
rounded <- function(table) colformat_double(flextable(table), digits = 3)
dir.create(paths[2], showWarnings = FALSE)
save_as_docx(
  Baseline = by_arm(c("age", "sex", "home", "mobility_0")), Estimates = rounded(estimates),
  Interactions = rounded(interactions), path = file.path(paths[2], "report.docx")
)
write.csv(estimates, file.path(paths[2], "estimates.csv"), row.names = FALSE)
