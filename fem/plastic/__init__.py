"""The plate that yields in sagging, loaded until its top face cracks."""
