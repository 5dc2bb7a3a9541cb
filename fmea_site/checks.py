from typing import Any

from django.conf import settings
from django.core import checks


@checks.register(deploy=True)
def public_address_is_https(**arguments: Any) -> list[checks.CheckMessage]:
    if settings.HTTPS:
        return []
    hint = "Set RISKROOM_URL to the site's https address. That also clears the warnings on cookies, HSTS and redirects."
    return [checks.Warning("The site has no https address.", hint=hint, id="riskroom.W001")]
