# Fit WHAM to an ASAP3 file under the options of `preystock fit --state-space`, and write JSON.
# Usage: Rscript wham.R MODEL.dat OPTIONS.json RESULT.json PEELS
# A run with peels is timed, and keeps all of WHAM's defaults; any other skips its Newton steps.
suppressMessages(library(wham))
arguments <- commandArgs(trailingOnly = TRUE)
options <- jsonlite::read_json(arguments[2])
peels <- as.integer(arguments[4])
`%or%` <- function(value, default) if (is.null(value)) default else value
numeric <- function(values) sapply(values, function(value) value %or% NA)
seconds <- function() sum(proc.time()[c("user.self", "sys.self")])

asap <- read_asap3_dat(arguments[1])
ages <- asap[[1]]$dat$n_ages
given <- options$numbers
numbers <- list(
  N1_model = if (identical(given$first_year, "equilibrium")) "equilibrium" else "age-specific-fe",
  decouple_recruitment = given$recruits_decoupled %or% TRUE
)
if (!identical(given$random, "none")) {
  numbers$sigma <- given$random %or% "rec+1"
  numbers$cor <- given$correlation %or% "iid"
}
if (identical(options$recruitment, "beverton_holt")) {
  numbers$recruit_model <- 3
  numbers$recruit_pars <- list(c(10, 10 / asap[[1]]$dat$N1_ini[1]))
}
shapes <- c(by_age = "age-specific", logistic = "logistic", double_logistic = "double-logistic")
blocks <- options$selectivity
selectivity <- if (length(blocks)) list(
  model = unname(shapes[sapply(blocks, `[[`, "shape")]),
  initial_pars = lapply(blocks, function(block) unlist(block$start)),
  fix_pars = lapply(blocks, function(block) unlist(block$fixed)),
  re = sapply(blocks, function(block) block$random %or% "none")
)
mortality <- NULL
if (identical(options$M$mean, "estimated")) mortality$mean_model <- "estimate-M"
if (identical(options$M$random, "ar1_y")) mortality$re_model <- matrix("ar1_y")
series <- options$covariate
covariate <- if (length(series)) list(
  label = "x", year = numeric(series$years), mean = cbind(numeric(series$observed)),
  logsigma = cbind(log(rep_len(numeric(series$sd), length(series$years)))),
  use_obs = cbind(!is.na(numeric(series$observed))), process_model = "ar1",
  M_how = array(paste0("lag-", series$lag %or% 0, "-linear"), c(1, 1, ages, 1))
)
likelihoods <- c(
  multinomial = "multinomial", dirichlet_multinomial = "dir-mult",
  logistic_normal_miss0 = "logistic-normal-miss0"
)
input <- prepare_wham_input(
  asap, NAA_re = numbers, selectivity = selectivity, M = as.list(mortality), ecov = covariate,
  age_comp = unname(likelihoods[options$composition %or% "logistic_normal_miss0"]),
  basic_info = list(
    bias_correct_process = options$bias_correct_process %or% FALSE,
    bias_correct_observation = options$bias_correct_observation %or% FALSE
  )
)
# With a covariate, a year's F40% can be undefined, which spoils every standard error.
model <- fit_wham(
  input, n.newton = if (peels) 3 else 0, do.brps = is.null(covariate), do.retro = FALSE,
  do.osa = FALSE, MakeADFun.silent = TRUE
)
result <- list(
  seconds = seconds(), objective = model$opt$objective, n_fixed = length(model$opt$par),
  n_random = length(model$env$random), max_gradient = max(abs(model$final_gradient)),
  parameters = as.list(model$opt$par)
)
if (isTRUE(model$is_sdrep)) {
  logs <- as.list(model$sdrep, "Estimate", report = TRUE)
  errors <- as.list(model$sdrep, "Std. Error", report = TRUE)
  pick <- function(report) list(
    ssb = c(report$log_SSB), F_full = c(report$log_F_tot), recruits = report$log_NAA_rep[1, 1, , 1],
    F_bar = report$log_Fbar[, ncol(report$log_Fbar)], F40 = c(report$log_FXSPR_static),
    SSB40 = report$log_SSB_FXSPR_static[1]
  )
  result$estimates <- lapply(Filter(length, pick(logs)), exp)
  result$standard_errors <- Map(`*`, result$estimates, Filter(length, pick(errors)))
}
if (peels) {
  model$peels <- retro(model, n.peels = peels, MakeADFun.silent = TRUE, retro.silent = TRUE)
  result$seconds_with_peels <- seconds()
  result$mohn_rho_ssb <- mohns_rho(model)$SSB
}
jsonlite::write_json(result, arguments[3], auto_unbox = TRUE, digits = NA, na = "null")
