package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
)

// These are the parts of the GOCACHEPROG protocol that a store in one folder needs.
type (
	cacheRequest struct {
		ID                 int64
		Command            string
		ActionID, OutputID []byte
		BodySize           int64
	}
	cacheResponse struct {
		ID            int64
		KnownCommands []string `json:",omitempty"`
		Miss          bool
		OutputID      []byte
		Size          int64
		DiskPath      string
	}
)

// cacheProgram serves the go command from the folder that its argument names, as a cache that machines share would.
func cacheProgram() {
	requests, responses := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	response, err := cacheResponse{KnownCommands: []string{"get", "put"}}, os.MkdirAll(os.Args[1], 0o777)
	for err == nil {
		var request cacheRequest
		if err = errors.Join(responses.Encode(response), requests.Decode(&request)); err == nil {
			response, err = serveCache(os.Args[1], request, requests)
			response.ID = request.ID
		}
	}
	if !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
}

func serveCache(dir string, request cacheRequest, rest *json.Decoder) (response cacheResponse, err error) {
	index := filepath.Join(dir, fmt.Sprintf("%x.json", request.ActionID))
	if request.Command == "get" {
		stored, err := os.ReadFile(index)
		if err != nil {
			return cacheResponse{Miss: true}, nil
		}
		err = json.Unmarshal(stored, &response)
		return response, err
	}
	var body []byte
	if request.BodySize > 0 {
		err = rest.Decode(&body)
	}
	response = cacheResponse{OutputID: request.OutputID, Size: request.BodySize, DiskPath: index + ".data"}
	stored, encodeErr := json.Marshal(response)
	return response, errors.Join(err, encodeErr, os.WriteFile(response.DiskPath, body, 0o666), os.WriteFile(index, stored, 0o666))
}
