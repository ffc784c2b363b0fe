enable: portability
