import sys

from apps.former_names import FormerNames

sys.meta_path.insert(0, FormerNames())
