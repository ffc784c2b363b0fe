// Package memlimit keeps a program that runs on random inputs from taking the memory of the machine.
package memlimit
