"""The few names that `import preystock` offers. Each wraps the library, and adds no method."""
