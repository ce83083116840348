package cgh

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/option"
)

// The values of Options.Sex.
const male, female, noSex = "male", "female", "none"

const (
	sexOption          option.Name = "Sex"
	referenceSexOption option.Name = "ReferenceSex"
)

// Levels of X and Y against the autosomes. One copy against two is -1, which arrays flatten.
const (
	leastStep = 0.4  // of an X that tells the sex
	faintStep = 0.15 // of one that may be due to it: the men in PennCNV's examples have 0.2 to 0.3
	absentY   = -1.6 // below one copy against two, by more than a Y's few probes stray
	unreadY   = -5   // below any array's background
	wholeStep = 0.1  // a Y this near -1 is not flattened

	tellingShortfall = 0.2 // enough for a call at the default thresholds
)

// A karyotype says what is normal on a sample's X and Y.
type karyotype struct {
	xKey, yKey string
	x, y       float64 // their median levels less the autosomes'; NaN if not measured

	sex                  string // "" if X and Y are called as autosomes
	xBaseline, yBaseline float64
	xEnd                 int // of the last segment on X
}

// newKaryotype measures X and Y, settles the sex, and says what it assumed.
func newKaryotype(s Sample, opt Options, said *remarks) karyotype {
	k := karyotype{sex: opt.Sex}
	if opt.Sex == noSex {
		return karyotype{}
	}
	k.xKey, k.yKey = sexChromosomes(s.chromosomeKeys())
	normal := medianLevel(s.stretches(func(key string) bool { return genome.IsAutosome(key) && key != k.xKey && key != k.yKey }))
	if math.IsNaN(normal) {
		normal = 0
	}
	k.x = medianLevel(s.stretches(func(key string) bool { return key == k.xKey })) - normal
	k.y = medianLevel(withReads(s.stretches(func(key string) bool { return key == k.yKey }))) - normal
	if k.sex == "" && k.xKey != "23" { // another species' 23 is an autosome
		k.sex = k.inferSex(opt.ReferenceSex)
	}
	for _, segment := range s.Segments {
		if chromosomeKey(segment.Chromosome) == k.xKey {
			k.xEnd = max(k.xEnd, segment.End)
		}
	}
	isFlattened, step := !s.isSequenced() && !k.showsWholeSteps(), leastStep
	if isFlattened && opt.Sex != "" {
		step = faintStep
	}
	reference := cmp.Or(opt.ReferenceSex, k.inferReference(step))
	k.setBaselines(reference, opt.asksForCopies() || !isFlattened)
	if shortfall := 1 - math.Abs(k.xBaseline); k.xBaseline != 0 && shortfall >= tellingShortfall {
		said.addf("flattened", "the X of the sample %q is %.2f short of a whole copy's step: took that for an array's flattening, though in read depths it would be a change of the whole X (%v takes it exactly)",
			s.Name, shortfall, option.Name("Purity"))
	}
	switch {
	case k.sex == "" && (math.Abs(k.x) >= faintStep || math.Abs(k.y) >= faintStep):
		said.addf("doubtful sex", "the sample %q has %s: %s, so X and Y are called as autosomes until %v is male or female", s.Name, k.levels(), k.doubt(), sexOption)
	case k.sex != "" && opt.Sex == "":
		said.addf("sex", "the sample %q looks %s against a %s reference, with %s, so X is normal at %.2f (overrule with %v and %v)",
			s.Name, k.sex, reference, k.levels(), k.xBaseline, sexOption, referenceSexOption)
	case k.sex != "" && opt.ReferenceSex == "" && !math.IsNaN(k.x):
		said.addf("reference", "the sample %q has %s: took its reference to be %s, so X is normal at %.2f (overrule with %v)",
			s.Name, k.levels(), reference, k.xBaseline, referenceSexOption)
	}
	return k
}

// withReads leaves out a Y's stretches without reads, unless little else is left:
// over half of it is a gap in the human assembly, and so empty in a man too.
func withReads(stretches []stretch) (read []stretch) {
	const leastShare = 0.25
	spare := 0.0
	for _, s := range stretches {
		if spare -= leastShare * s.size; s.level >= emptyBin {
			read, spare = append(read, s), spare+s.size
		}
	}
	if spare < 0 {
		return stretches
	}
	return read
}

func (s Sample) isSequenced() bool {
	if len(s.Chromosomes) > 0 {
		return s.Chromosomes[0].Depth != nil
	}
	return slices.ContainsFunc(s.Segments, Segment.hasDepth)
}

// showsWholeSteps tells from Y that the ratios are not an array's, even where the depths are lost, as in SEG.
func (k karyotype) showsWholeSteps() bool {
	return k.sex == male && math.Abs(k.y+1) <= wholeStep || k.sex == female && k.y < unreadY
}

// sexChromosomes returns the keys of X and Y, which a human genome may have as numbers.
func sexChromosomes(keys map[string]bool) (x, y string) {
	const beyond = "27" // arrays use 25 and 26 for the shared part and the mitochondrion
	switch isNumbered := !keys["X"] && !keys[beyond]; {
	case isNumbered && keys["23"]:
		return "23", "24"
	case isNumbered && keys["22"] && keys["24"]: // Affymetrix has no 23
		return "24", "25"
	}
	return "X", "Y"
}

// inferSex returns "" unless X and Y agree, or the reference is known: by itself
// a low X may as well be a woman's loss of one. NaN fails every comparison.
func (k karyotype) inferSex(reference string) string {
	low, even, high := k.x <= -leastStep, math.Abs(k.x) < leastStep, k.x >= leastStep
	switch {
	case reference == female && low && !(k.y < absentY), reference == male && even && !(k.y <= -leastStep):
		return male
	case reference == female && even, reference == male && high && !(k.y > -leastStep):
		return female
	case reference != "":
		return ""
	case low && k.y >= absentY:
		return male
	case high && k.y <= -leastStep, even && k.y < absentY:
		return female
	}
	return ""
}

// inferReference takes the reference to be of the sample's sex unless Y, or a step of X, says otherwise.
func (k karyotype) inferReference(step float64) string {
	switch {
	case k.sex == female && k.x >= step:
		return male
	case k.sex == male && (k.x <= -step || k.y <= -leastStep && k.y >= absentY):
		return female
	}
	return k.sex
}

// setBaselines allows for an array that flattens its ratios, unless they are to be
// taken exactly, as read depths and integer copy numbers are.
func (k *karyotype) setBaselines(reference string, exact bool) {
	settle := func(expected, measured float64) float64 {
		if size := measured * expected; !exact && size >= faintStep && size <= 1 { // no array makes the step larger
			return measured
		}
		return expected
	}
	switch {
	case k.sex == female && reference == male:
		k.xBaseline = settle(1, k.x)
	case k.sex == male && reference == female:
		// A woman has no Y to compare with. Pipelines put one copy at -1 or at 0, and an array anywhere above.
		k.xBaseline, k.yBaseline = settle(-1, k.x), settle(-1, k.y)
		if k.y > -leastStep {
			k.yBaseline = k.y
		}
	}
}

// normal returns the mean and the number of copies that are normal for a segment.
func (k karyotype) normal(s Segment) (baseline float64, copies int) {
	switch key := chromosomeKey(s.Chromosome); {
	case key == k.xKey && k.isShared(s):
		return 0, 2
	case k.sex == male && key == k.xKey:
		return k.xBaseline, 1
	case k.sex == male && key == k.yKey:
		return k.yBaseline, 1
	case k.sex == female && key == k.xKey:
		return k.xBaseline, 2
	case k.sex == female && key == k.yKey:
		return s.Mean, 0 // whatever is measured there is noise
	}
	return 0, 2
}

func (k karyotype) levels() string {
	var levels []string
	for i, level := range []float64{k.x, k.y} {
		if !math.IsNaN(level) {
			levels = append(levels, fmt.Sprintf("%s at %.2f", []string{k.xKey, k.yKey}[i], level))
		}
	}
	return "chromosome " + strings.Join(levels, " and ")
}

func (k karyotype) doubt() string {
	switch {
	case k.x <= -faintStep:
		return "it looks male, or has lost an X"
	case k.x >= faintStep:
		return "it looks female against a male reference, or has gained an X"
	}
	return "that does not tell its sex"
}
