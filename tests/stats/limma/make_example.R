# Writes samples.tsv, sites.tsv and designs.tsv: a made-up study, and limma's results for it.
# Run it in this folder with `Rscript make_example.R`. The files are from limma 3.54.1.
library(limma)
set.seed(1)
sites <- 60
samples <- data.frame(level = rep(0:2, 4), block = rep(0:3, each = 3), age = round(runif(12), 2))
weights <- matrix(round(runif(sites * 12, 0.2, 3), 1), sites)
noise <- matrix(rnorm(sites * 12), sites) / sqrt(weights) * sqrt(0.01 * 5 / rchisq(sites, 5))
values <- round(noise + outer(rnorm(sites, 0, 0.2), samples$level == 1) +
                outer(rnorm(sites, 0, 0.2), samples$age) + rep(samples$block / 20, each = sites), 3)
weights[cbind(1:20, rep(1:12, length.out = 20))] <- 0
weights[21, samples$block == 2] <- 0

full <- model.matrix(~ factor(level) + factor(block) + age, samples)
fit <- eBayes(lmFit(values, full, weights = weights))
reduced <- lmFit(values, full[, -(2:3)], weights = weights)
# limma's own F takes a short cut with weights, so this one is from the two nested fits.
f <- (reduced$sigma^2 * reduced$df.residual - fit$sigma^2 * fit$df.residual) / 2 / fit$s2.post
results <- data.frame(
    values = apply(values, 1, paste, collapse = ","),
    weights = apply(weights, 1, paste, collapse = ","),
    signif(data.frame(
        effect = fit$coefficients[, 2], unscaled_sd = fit$stdev.unscaled[, 2],
        variance = fit$sigma^2, df = fit$df.residual,
        prior_variance = fit$s2.prior, prior_df = fit$df.prior, posterior_variance = fit$s2.post,
        p = fit$p.value[, 2], q = topTable(fit, 2, sites, sort.by = "none")$adj.P.Val,
        high = topTable(fit, 2, sites, sort.by = "none", confint = TRUE)$CI.R,
        treat_p = treat(fit[, 2], lfc = 0.1)$p.value[, 1],
        f_p = pf(f, 2, fit$df.total, lower.tail = FALSE)), 9))
write.table(samples, "samples.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
write.table(results, "sites.tsv", sep = "\t", quote = FALSE, row.names = FALSE)

# The same values under two more designs. Donors 2 and 3 are of another kind than 0 and 1.
dose <- c(0, 0.1, 1)[samples$level + 1]
treated <- as.numeric(samples$level > 0)
both <- treated * (samples$block >= 2)
last_term <- function(design) {
    fit <- eBayes(lmFit(values, design, weights = weights))
    last <- ncol(design)
    signif(data.frame(effect = fit$coefficients[, last], p = fit$p.value[, last]), 9)
}
designs <- data.frame(trend = last_term(model.matrix(~ factor(block) + age + dose, samples)),
                      interaction = last_term(model.matrix(~ age + I(block >= 2) + treated + both, samples)),
                      paired = last_term(model.matrix(~ factor(block) + age + treated + both, samples)))
write.table(designs, "designs.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
