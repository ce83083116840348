package protocol

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

const (
	// inFlight is how long the rest of a "run all" may take to arrive after its first cell has failed.
	inFlight = 50 * time.Millisecond
	// longWait is when a cell that has not started is owed an explanation.
	longWait = 4 * time.Second
)

func (k *kernel) execute(r *request) Object {
	if r.StoreHistory && !r.Silent {
		k.count++
	}
	ctx := k.beginCell(r)
	k.output("execute_input", Object{"code": r.Code, "execution_count": k.count})
	result, err := k.run(ctx, r.Code)
	if err != nil {
		content := errorContent(err, r.Code)
		k.output("error", Object{"ename": content["ename"], "evalue": content["evalue"], "traceback": content["traceback"]})
		if r.StopOnError && !r.Silent {
			time.Sleep(inFlight)
			k.aborted = len(k.queue)
		}
		return extend(content, Object{"execution_count": k.count})
	}
	if result != nil {
		k.output("execute_result", extend(displayContent(result), Object{"execution_count": k.count}))
	}
	expressions := Object{}
	for name, code := range r.UserExpressions {
		if value, err := k.run(ctx, code); err != nil {
			expressions[name] = errorContent(err, code)
		} else {
			expressions[name] = extend(displayContent(value), Object{"status": "ok"})
		}
	}
	return Object{"execution_count": k.count, "payload": []any{}, "user_expressions": expressions}
}

// beginCell directs output to a request, and returns the context that an interrupt cancels.
func (k *kernel) beginCell(r *request) context.Context {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.cell = r.message; r.Silent {
		k.cell = nil
	}
	return k.cellCtx
}

func (k *kernel) run(ctx context.Context, code string) (result render.Bundle, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the kernel cannot run this cell: %v", fault)
		}
		k.flushStreams()
	}()
	return k.engine.Run(ctx, code, k)
}

// Display shows a value after all that was printed before it.
func (k *kernel) Display(bundle render.Bundle) {
	k.flushStreams()
	k.output("display_data", displayContent(bundle))
}

// Wait shows its reason only in a cell that is still empty, as to take it away again clears the cell.
func (k *kernel) Wait(reason string) (done func()) {
	shown := make(chan bool, 1)
	timer := time.AfterFunc(longWait, func() {
		k.mu.Lock()
		isEmpty := !k.hasOutput
		k.mu.Unlock()
		if isEmpty {
			k.output("stream", Object{"name": "stderr", "text": reason + "\n"})
		}
		shown <- isEmpty
	})
	return func() {
		if !timer.Stop() && <-shown {
			k.output("clear_output", Object{"wait": false})
		}
	}
}

// output broadcasts on behalf of the latest cell, unless that was silent.
func (k *kernel) output(kind string, content Object) {
	k.mu.Lock()
	parent := k.cell
	k.hasOutput = kind != "execute_input" && kind != "clear_output"
	k.mu.Unlock()
	if parent != nil {
		k.publish(kind, content, parent)
	}
}

func displayContent(bundle render.Bundle) Object {
	return Object{"data": extend(render.Bundle{}, bundle), "metadata": Object{}}
}

// errorContent describes an error, and quotes the line of code that it came from.
func errorContent(err error, code string) Object {
	fault := &cell.Error{Kind: cell.Failed, Message: err.Error()}
	errors.As(err, &fault)
	traceback := []string{fmt.Sprintf("%s: %s", fault.Kind, fault.Message)}
	if lines := strings.Split(code, "\n"); fault.Line > 0 && fault.Line <= len(lines) {
		line := strings.TrimSuffix(lines[fault.Line-1], "\r")
		margin := fmt.Sprintf("line %d: ", fault.Line)
		traceback = append(traceback, margin+line)
		if fault.Column > 0 {
			traceback = append(traceback, spacesUnder(margin+line[:min(fault.Column-1, len(line))])+"^")
		}
	}
	traceback = append(traceback, fault.Trace...)
	return Object{"status": "error", "ename": fault.Kind, "evalue": fault.Message, "traceback": traceback}
}

func spacesUnder(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, text)
}
