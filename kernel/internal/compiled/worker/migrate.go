package worker

import (
	"reflect"
	"unsafe"
)

// A loaded type cannot gain a method, so a change to its methods makes a new
// version with the same layout. Variables need nothing: new code reads them as
// the new version. But an interface records its value's type, and is updated here.

type versions struct {
	keys   map[reflect.Type]string // of every version
	latest map[string]reflect.Type
}

func (w *worker) Type(key string, pointer any) {
	if w.versions.keys == nil {
		w.versions = versions{map[reflect.Type]string{}, map[string]reflect.Type{}}
	}
	t := reflect.TypeOf(pointer).Elem()
	w.versions.keys[t], w.versions.latest[key] = key, t
}

// current returns t in terms of the latest versions.
func (v versions) current(t reflect.Type) reflect.Type {
	if key, ok := v.keys[t]; ok {
		return v.latest[key]
	}
	if t.Name() != "" {
		return t
	}
	switch t.Kind() {
	case reflect.Pointer:
		return reflect.PointerTo(v.current(t.Elem()))
	case reflect.Slice:
		return reflect.SliceOf(v.current(t.Elem()))
	case reflect.Array:
		return reflect.ArrayOf(t.Len(), v.current(t.Elem()))
	case reflect.Chan:
		return reflect.ChanOf(t.ChanDir(), v.current(t.Elem()))
	case reflect.Map:
		return reflect.MapOf(v.current(t.Key()), v.current(t.Elem()))
	}
	return t
}

type migration struct {
	versions
	visited map[place]bool
	leads   map[reflect.Type]bool
	changes int
}

type place struct {
	address unsafe.Pointer
	length  int
	of      reflect.Type
}

func (w *worker) Migrate(pointers ...any) {
	m := &migration{versions: w.versions, visited: map[place]bool{}, leads: map[reflect.Type]bool{}}
	for _, pointer := range pointers {
		m.update(reflect.ValueOf(pointer).Elem())
	}
}

// leadsToInterface spares a walk through numbers.
func (m *migration) leadsToInterface(root reflect.Type) bool {
	if leads, known := m.leads[root]; known {
		return leads
	}
	seen := map[reflect.Type]bool{}
	for queue := []reflect.Type{root}; len(queue) > 0 && !m.leads[root]; queue = queue[1:] {
		t := queue[0]
		if m.leads[root] = t.Kind() == reflect.Interface; seen[t] {
			continue
		}
		switch seen[t] = true; t.Kind() {
		case reflect.Map:
			queue = append(queue, t.Key(), t.Elem())
		case reflect.Pointer, reflect.Slice, reflect.Array:
			queue = append(queue, t.Elem())
		case reflect.Struct:
			for field := range t.Fields() {
				queue = append(queue, field.Type)
			}
		}
	}
	return m.leads[root]
}

func (m *migration) isFirstVisit(v reflect.Value, length int) bool {
	at := place{v.UnsafePointer(), length, v.Type()}
	first := !v.IsNil() && !m.visited[at]
	m.visited[at] = true
	return first
}

// update takes an addressable value. It writes only where something has changed.
func (m *migration) update(v reflect.Value) {
	if !m.leadsToInterface(v.Type()) {
		return
	}
	v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem() // even if it is a lower-case field
	switch v.Kind() {
	case reflect.Interface:
		m.updateInterface(v)
	case reflect.Pointer:
		if m.isFirstVisit(v, 0) {
			m.update(v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			m.update(v.Field(i))
		}
	case reflect.Array, reflect.Slice:
		if v.Kind() == reflect.Array || m.isFirstVisit(v, v.Len()) {
			for i := range v.Len() {
				m.update(v.Index(i))
			}
		}
	case reflect.Map:
		if m.isFirstVisit(v, 0) {
			m.updateMap(v)
		}
	}
}

// updated returns an updated copy of v, and whether anything changed.
func (m *migration) updated(v reflect.Value) (reflect.Value, bool) {
	before, copied := m.changes, reflect.New(v.Type())
	copied.Elem().Set(v)
	current := reflect.NewAt(m.current(v.Type()), copied.UnsafePointer()).Elem()
	m.update(current)
	return current, m.changes > before || current.Type() != v.Type()
}

func (m *migration) updateInterface(v reflect.Value) {
	if v.IsNil() {
		return
	}
	// The method table also names the interface's type, which a cell may have declared.
	_, isOurs := m.keys[v.Type()]
	isOurs = isOurs || v.Type().Name() == "" && v.NumMethod() > 0
	if value, changed := m.updated(v.Elem()); (changed || isOurs) && value.Type().AssignableTo(v.Type()) {
		v.Set(value)
		m.changes++
	}
}

func (m *migration) updateMap(v reflect.Value) {
	for _, oldKey := range v.MapKeys() {
		oldValue := v.MapIndex(oldKey)
		if !oldValue.IsValid() { // the key is a NaN
			continue
		}
		key, keyChanged := m.updated(oldKey)
		value, valueChanged := m.updated(oldValue)
		if (keyChanged || valueChanged) && key.Type() == oldKey.Type() && value.Type() == oldValue.Type() {
			v.SetMapIndex(oldKey, reflect.Value{})
			v.SetMapIndex(key, value)
		}
	}
}
