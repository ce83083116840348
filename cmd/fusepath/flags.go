package main

import (
	"cmp"
	"reflect"

	"github.com/alecthomas/kong"

	"github.com/fusepath/fusepath/internal/option"
)

// spellOptionsAsFlags has the library's messages name the flags of the chosen
// command. A flag stands for the option whose field has the same name as its
// own, or the name in its tag `option`.
func spellOptionsAsFlags(parsed *kong.Context) {
	command := parsed.Selected()
	if command == nil {
		return
	}
	byField := map[string]string{}
	for _, field := range reflect.VisibleFields(command.Target.Type()) {
		addFlags(byField, field, command.Target.FieldByIndex(field.Index), command.Flags)
	}
	option.SpellAsFlags(byField)
}

func addFlags(byField map[string]string, field reflect.StructField, value reflect.Value, flags []*kong.Flag) {
	if _, embedded := field.Tag.Lookup("embed"); embedded {
		for inner, value := range value.Fields() {
			addFlags(byField, inner, value, flags)
		}
		return
	}
	for _, flag := range flags {
		if flag.Target.Type() == field.Type && flag.Target.UnsafeAddr() == value.UnsafeAddr() {
			byField[cmp.Or(field.Tag.Get("option"), field.Name)] = "--" + flag.Name
		}
	}
}
