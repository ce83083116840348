package changepoint

// The constants of the search for changes in a series. Unless a comment says
// otherwise, each was set on the made-up kinds in kinds_test.go. Penalties are
// in variances of the noise, and n is the number of rows.
const (
	// defaultMinSize lets the shortest of series have a change. A run of one or
	// two rows far from the rest still counts as outliers, unless a size is given.
	defaultMinSize = 2

	// A change must gain neededPerLog·log(n) + neededBase. Pure noise then gets one about once in 100.
	neededPerLog, neededBase = 2.6, 3.0
	// proposedShare of that keeps a change until it has been placed and judged.
	proposedShare = 0.7
	// surePenalty is reached only by a real jump, however correlated the noise.
	surePenalty = 60.0
	// candidateLambda2 leaves about a quarter of the boundaries of pure noise.
	candidateLambda2 = 0.8
	// The partitions that are compared have penalties from finestPenalty up, by penaltyGrowth.
	finestPenalty, penaltyGrowth = 5.0, 1.5
	// mostRounds ends a search that alternates between two answers.
	mostRounds = 6

	// A value outlierLimit deviations from its neighbours' median is an outlier.
	outlierLimit = 4.0
	// The neighbours are usualReach rows on each side, or up to widestReach until
	// outliers are a majority by chance in under crowdsByChance places.
	usualReach, widestReach, crowdsByChance = 2, 8, 0.1
	// Up to longestPassage rows are on their way up one step, if each rises by passageLimit
	// deviations of a difference, and flankRows on each side span under flankShare of the step.
	longestPassage, passageLimit, flankRows, flankShare = 4, 2.0, 10, 0.35
	// fewestRows are needed to tell outliers, or slopes, from steps.
	fewestRows = 10
	// The scale of the noise's tails lies between these, in deviations.
	lightestTail, heaviestTail = 0.15, 1.5
	// Slow waves are measured to driftLags, and raise a mean's variance at most by mostDrift.
	driftLags, mostDrift = 30, 4.0

	// The size of the noise is measured in blocks of noiseBlock rows. A change in
	// it must gain stretchPerLog·log(n), and no stretch counts as quieter than
	// quietestShare of the whole.
	noiseBlock, stretchPerLog, quietestShare = 8, 4.0, 0.1

	// Runs of equal values are held readings only if there are fewestReadings, with a
	// mean length from shortestHold to longestHold. Fewer or longer are steps without noise.
	fewestReadings, shortestHold, longestHold = 15, 1.5, 100.0
	// A run of longRun times the median length is no held reading.
	longRun = 16.0

	// A run of shortestStraight rows or more has no noise if it bends by under straightShare of what sideRows on each side do.
	shortestStraight, straightShare, sideRows = 5, 0.03, 100
	// Coarse values stay straight up to straightGoesOn times as often as they begin
	// to be. Chance must give so long a run in under straightByChance of series.
	straightGoesOn, straightByChance = 4.0, 1e-3
	// Of a long rest at one level, restRows at each end are searched.
	restRows = 16
	// A straight run starts or ends with a reading of the level beside it, if within stuckLimit deviations.
	stuckLimit = 3.5

	// Values that tie are taken as rounded if fewestRounded differ. Fewer are clusters without noise.
	fewestRounded = 6

	// Counts are searched in bins that expect eventsInBin.
	eventsInBin = 4.0

	// A break between lines must gain breakPerLog·log(n): it has a slope more than a step has.
	breakPerLog = 4.0
	// However smooth the misfit, a break that explains visibleShare of all the
	// variation is kept, if it gains (1 + roughness·correlation) times the usual.
	// The marked real series score alike from half to twice these.
	visibleShare, roughness = 0.02, 3.0
	// Lines must beat steps by linesMargin in -2 log of their probability.
	linesMargin = 8.0
	// A line is cheaper than an even staircase, but does not replace one that leaves
	// noise with under staircaseCorrelation if it leaves staircaseShare times as much.
	staircaseCorrelation, staircaseShare = 0.15, 1.2
	// Noise with n·(1 - correlation) under wanderLimit cannot be told from a random
	// walk (the 5 % point of Dickey and Fuller's test is 14). Lines then win if
	// they leave under wanderShare of what the steps leave.
	wanderLimit, wanderShare = 12.0, 0.35
	// The lines through a random walk of 200 rows or more nearly always leave wanderCorrelation.
	wanderCorrelation = 0.3
	// Lines break on a grid of lineGrid rows and at the steps, and have shortestLine rows or more.
	lineGrid, shortestLine = 100, 4

	// A season repeats fewestCycles times with a correlation of leastEcho, and
	// cyclesToRemove times if it is to be measured and taken out.
	fewestCycles, leastEcho, cyclesToRemove = 3, 0.25, 5

	// It is taken out as up to mostHarmonics waves, measured on cyclesInBlock cycles or more.
	mostHarmonics, cyclesInBlock = 12, 15
	// Segments with a mean length under shortestSteps that repeat are a season.
	shortestSteps = 8

	// These guard precision and time, and hardly touch the answer.
	jumpLimit      = 1e3     // in deviations
	lightestWeight = 1e-9    // of the heaviest
	sampleSize     = 1001    // values sorted for a median
	longestSample  = 1 << 14 // rows from which correlations beyond the first are measured
)
