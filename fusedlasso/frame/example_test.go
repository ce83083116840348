package frame_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func Example() {
	file := strings.NewReader("clone;ratio\nRP11-82d16;0,25\nRP11-62m23;#N/A\n")
	f, err := frame.Parse(file, "array.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f)
	fmt.Println(f.Floats("ratio"))
	// Output:
	// 2 rows × 2 columns
	//    clone       ratio
	// 0  RP11-82d16   0.25
	// 1  RP11-62m23     NA
	// [0.25 NaN] <nil>
}
