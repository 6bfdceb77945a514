import sys

from genarch.cli.main import main

sys.exit(main())
