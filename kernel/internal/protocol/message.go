package protocol

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash"
	"slices"
	"time"
)

// ProtocolVersion is the version of Jupyter's messaging that the kernel speaks.
const ProtocolVersion = "5.3"

const delimiter = "<IDS|MSG>"

var hashes = map[string]func() hash.Hash{"hmac-sha256": sha256.New, "hmac-sha512": sha512.New}

// session identifies this process, so that a client can tell a restart.
var session = rand.Text()

// An Object is the JSON content of a message.
type Object = map[string]any

// A Message is a request, a reply or a broadcast.
type Message struct {
	Route                   [][]byte // the sender's identities, or a broadcast's topic
	ID, Type                string
	Header, Parent, Content json.RawMessage
}

// New returns a message. If it has a parent, it is routed to the parent's sender.
func New(kind string, content Object, parent *Message) (*Message, error) {
	m := &Message{ID: rand.Text(), Type: kind, Parent: json.RawMessage("{}")}
	if parent != nil {
		m.Route, m.Parent = parent.Route, parent.Header
	}
	var err error
	if m.Content, err = json.Marshal(content); err != nil {
		return nil, err
	}
	m.Header, err = json.Marshal(Object{
		"msg_id": m.ID, "msg_type": kind, "session": session, "username": "fusepath",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": ProtocolVersion,
	})
	return m, err
}

// Encode returns the signed frames of a message.
func (c Connection) Encode(m *Message) [][]byte {
	parts := [][]byte{m.Header, m.Parent, []byte("{}"), m.Content}
	return slices.Concat(m.Route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts)
}

// Decode checks the signature of frames, and only then parses them.
func (c Connection) Decode(frames [][]byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("it is not a Jupyter message")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if c.Key != "" && !hmac.Equal(signature, c.sign(parts)) {
		return nil, errors.New("its signature is wrong")
	}
	var header struct {
		ID   string `json:"msg_id"`
		Type string `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &header); err != nil {
		return nil, err
	}
	return &Message{frames[:at], header.ID, header.Type, parts[0], parts[1], parts[3]}, nil
}

func (c Connection) sign(parts [][]byte) []byte {
	if c.Key == "" {
		return []byte{}
	}
	mac := hmac.New(hashes[c.SignatureScheme], []byte(c.Key))
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}
