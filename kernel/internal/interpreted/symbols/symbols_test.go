package symbols

import (
	"reflect"
	"strings"
	"testing"
)

func TestEveryDisplayedTypeHasSimpleRender(t *testing.T) {
	displayed := 0
	for key, table := range Tables {
		for name, value := range table {
			if !strings.HasPrefix(key, "github.com/fusepath/") || value.Kind() != reflect.Pointer || value.CanAddr() {
				continue
			}
			for _, method := range []string{"HTML", "PNG", "SVG", "Markdown"} {
				if !value.MethodByName(method).IsValid() {
					continue
				}
				displayed++
				if _, ok := value.Interface().(interface{ SimpleRender() map[string]any }); !ok {
					t.Errorf("%s.%s has %s but no SimpleRender: see internal/display.Render", key, name, method)
				}
			}
		}
	}
	if displayed == 0 {
		t.Error("no type displays itself")
	}
}
