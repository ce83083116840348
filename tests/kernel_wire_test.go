package tests

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
)

// The tests speak Jupyter's protocol by themselves, so that a mistake of the kernel's is not also theirs.

type object = map[string]any

const delimiter = "<IDS|MSG>"

type connection struct {
	Transport       string `json:"transport"`
	IP              string `json:"ip"`
	ShellPort       int    `json:"shell_port"`
	ControlPort     int    `json:"control_port"`
	StdinPort       int    `json:"stdin_port"`
	IOPubPort       int    `json:"iopub_port"`
	HeartbeatPort   int    `json:"hb_port"`
	Key             string `json:"key"`
	SignatureScheme string `json:"signature_scheme"`
}

type kernelMessage struct {
	kind, parent      string
	content, metadata object
}

func (c connection) endpoint(port int) string { return fmt.Sprintf("tcp://%s:%d", c.IP, port) }

func (c connection) sign(parts [][]byte) []byte {
	if c.Key == "" {
		return []byte{}
	}
	mac := hmac.New(sha256.New, []byte(c.Key))
	mac.Write(slices.Concat(parts...))
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c connection) encode(kind string, content object) (id string, frames [][]byte) {
	id = rand.Text()
	header, _ := json.Marshal(object{"msg_id": id, "msg_type": kind, "version": "5.3"})
	body, _ := json.Marshal(content)
	parts := [][]byte{header, []byte("{}"), []byte("{}"), body}
	return id, append([][]byte{[]byte(delimiter), c.sign(parts)}, parts...)
}

// decode gives the kind "undecodable" to a malformed or badly signed message.
func (c connection) decode(frames [][]byte) kernelMessage {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) != at+6 || !hmac.Equal(frames[at+1], c.sign(frames[at+2:])) {
		return kernelMessage{kind: "undecodable"}
	}
	var parts [4]object
	for i := range parts {
		if json.Unmarshal(frames[at+2+i], &parts[i]) != nil {
			return kernelMessage{kind: "undecodable"}
		}
	}
	kind, _ := parts[0]["msg_type"].(string)
	parent, _ := parts[1]["msg_id"].(string)
	return kernelMessage{kind, parent, parts[3], parts[2]}
}
