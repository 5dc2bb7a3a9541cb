"""Where the team disagrees, and which disagreements matter."""

from apps.engine.discussion.topics import RATINGS_AT_ONCE, Topic, discuss_first

__all__ = ["RATINGS_AT_ONCE", "Topic", "discuss_first"]
