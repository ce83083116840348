package protocol

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"strings"
	"unicode/utf8"

	"github.com/fusepath/fusepath/internal/version"
)

// A request is a message with the fields of every kind of content that we read.
type request struct {
	message         *Message
	Code            string            `json:"code"`
	Cursor          int               `json:"cursor_pos"` // in code points
	Silent          bool              `json:"silent"`
	StoreHistory    bool              `json:"store_history"`
	StopOnError     bool              `json:"stop_on_error"`
	UserExpressions map[string]string `json:"user_expressions"`
	Restart         bool              `json:"restart"`
}

// A handler returns the content of a reply. Its status is "ok" unless it says otherwise.
type handler func(*kernel, *request) Object

var (
	controlHandlers = map[string]handler{
		"kernel_info_request": (*kernel).info,
		"shutdown_request":    func(_ *kernel, r *request) Object { return Object{"restart": r.Restart} },
		"interrupt_request":   func(k *kernel, _ *request) Object { k.interruptCell(); return nil },
	}
	shellHandlers = extend(controlHandlers, map[string]handler{
		"execute_request":     (*kernel).execute,
		"complete_request":    (*kernel).complete,
		"inspect_request":     (*kernel).inspect,
		"is_complete_request": (*kernel).isComplete,
		"history_request":     func(*kernel, *request) Object { return Object{"history": []any{}} },
		"comm_info_request":   func(*kernel, *request) Object { return Object{"comms": Object{}} },
	})
	abortingHandlers = extend(shellHandlers, map[string]handler{
		// With no count, the cell stays unnumbered.
		"execute_request": func(*kernel, *request) Object { return Object{"status": "aborted"} },
	})
)

func extend[M ~map[string]V, V any](base, more M) M {
	all := maps.Clone(base)
	maps.Copy(all, more)
	return all
}

func replyType(requestType string) string {
	return strings.TrimSuffix(requestType, "request") + "reply"
}

func (k *kernel) answer(handle handler, m *Message) (reply Object) {
	defer func() {
		if fault := recover(); fault != nil {
			reply = errorContent(fmt.Errorf("internal error in the kernel: %v", fault), "")
		}
	}()
	r := &request{message: m, StoreHistory: true, StopOnError: true}
	if err := json.Unmarshal(m.Content, r); err != nil {
		return errorContent(fmt.Errorf("malformed %s: %w", m.Type, err), "")
	}
	return extend(Object{"status": "ok"}, handle(k, r))
}

func (*kernel) info(*request) Object {
	return Object{
		"protocol_version":       ProtocolVersion,
		"implementation":         "fusepath",
		"implementation_version": version.String(),
		"banner":                 "fusepath " + version.String() + ": Go, with the Fused Lasso built in",
		"help_links":             []Object{{"text": "Go", "url": "https://go.dev/doc/"}},
		"language_info": Object{
			"name": "go", "version": strings.TrimPrefix(runtime.Version(), "go"), "file_extension": ".go",
			"mimetype": "text/x-go", "codemirror_mode": "go", "pygments_lexer": "go",
		},
	}
}

// offset converts the cursor to bytes.
func (r *request) offset() int {
	seen := 0
	for i := range r.Code {
		if seen++; seen > r.Cursor {
			return i
		}
	}
	return len(r.Code)
}

func (k *kernel) complete(r *request) Object {
	matches, from := k.engine.Complete(r.Code, r.offset())
	start, end := utf8.RuneCountInString(r.Code[:from]), utf8.RuneCountInString(r.Code[:r.offset()])
	texts, details := []string{}, []Object{}
	for _, m := range matches {
		texts = append(texts, m.Text)
		details = append(details, Object{"start": start, "end": end, "text": m.Text, "type": m.Type, "signature": m.Signature})
	}
	return Object{"matches": texts, "cursor_start": start, "cursor_end": end, "metadata": Object{"_jupyter_types_experimental": details}}
}

// refuseComm closes a comm at once, as the protocol asks of a kernel that does not know its target.
func (k *kernel) refuseComm(open *Message) {
	var content struct {
		ID string `json:"comm_id"`
	}
	if json.Unmarshal(open.Content, &content) == nil {
		k.publish("comm_close", Object{"comm_id": content.ID, "data": Object{}}, open)
	}
}

func (k *kernel) inspect(r *request) Object {
	data := Object{}
	if text := k.engine.Inspect(r.Code, r.offset()); text != "" {
		data["text/plain"] = text
	}
	return Object{"found": len(data) > 0, "data": data, "metadata": Object{}}
}

func (k *kernel) isComplete(r *request) Object {
	reply := Object{"status": k.engine.Completeness(r.Code)}
	if reply["status"] == "incomplete" {
		reply["indent"] = "\t"
	}
	return reply
}
