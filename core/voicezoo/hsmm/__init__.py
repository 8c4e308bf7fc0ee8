"""The minimal core: from labels, through trees and durations, to tracks. Arrays, and no files."""
