from typing import Any

from allauth.account import forms as allauth_forms
from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, UsernameField
from django.utils.translation import gettext_lazy as _

from apps.accounts.invitations import MAX_NOTE_LENGTH
from apps.accounts.models import User
from apps.accounts.people import accounts_known_as

NAME_HELP = _("How your team sees you in projects that you start or join.")
EMAIL_HELP = _("Optional. For signing in, and for resetting your password.")
PASSWORD_HELP = _("At least 10 characters. A few unrelated words make a good one.")


def name_input() -> forms.TextInput:
    return forms.TextInput({"dir": "auto", "autocomplete": "name"})


def free_login(login: str, owner: User) -> str:
    if accounts_known_as(login).exclude(pk=owner.pk).exists():
        raise forms.ValidationError(_("Another account already uses this."))
    return login


class Reworded(forms.BaseForm):
    """Gives a library's form Riskroom's words. `wording` holds each field's label and help."""

    wording: dict[str, tuple[Any, Any]] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (label, help_text) in self.wording.items():
            field = self.fields[name]
            field.label, field.help_text = label, help_text
            field.widget.attrs.pop("placeholder", None)


class SignInForm(Reworded, allauth_forms.LoginForm):
    wording = {"login": (_("Username or e-mail address"), ""), "password": (_("Password"), "")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].widget.attrs.update(autocomplete="username", autocapitalize="none", autofocus=True)


class NewPasswordForm(Reworded, allauth_forms.ResetPasswordKeyForm):
    wording = {"password1": (_("New password"), PASSWORD_HELP), "password2": (_("New password, again"), "")}


class ChangePasswordForm(Reworded, allauth_forms.ChangePasswordForm):
    wording = {"oldpassword": (_("Current password"), ""), **NewPasswordForm.wording}


class ForgottenPasswordForm(Reworded, allauth_forms.ResetPasswordForm):
    wording = {"email": (_("E-mail address"), "")}

    def clean_email(self) -> str:
        email = super().clean_email()
        # With a password, someone whom the company's provider has shut out could still sign in.
        self.users: list[User] = [user for user in self.users if user.has_usable_password()]
        return email


class NewAccountForm(Reworded, BaseUserCreationForm):
    wording = {
        "first_name": (_("Your name"), NAME_HELP),
        "username": (_("Username"), _("For signing in. Letters, digits and . - _ @ +")),
        "email": (_("E-mail address"), EMAIL_HELP),
        "password1": (_("Password"), PASSWORD_HELP),
        "password2": (_("Password, again"), ""),
    }

    class Meta:
        model = User
        fields = ("first_name", "username", "email")
        field_classes = {"username": UsernameField}
        widgets = {"first_name": name_input()}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus")

    def clean_username(self) -> str:
        return free_login(self.cleaned_data["username"], self.instance)

    def clean_email(self) -> str:
        return free_login(self.cleaned_data["email"].lower(), self.instance)


class ProfileForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=150, required=False, help_text=NAME_HELP, widget=name_input())
    email = forms.EmailField(label=_("E-mail address"), max_length=254, required=False, help_text=EMAIL_HELP)
    password = forms.CharField(
        label=_("Current password"),
        required=False,
        strip=False,
        help_text=_("Needed only to change the e-mail address."),
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data, initial={"name": user.get_full_name(), "email": user.email})
        self.user = user
        if not user.has_usable_password():
            del self.fields["password"]

    def clean_email(self) -> str:
        return free_login(self.cleaned_data["email"].lower(), self.user)

    def clean_password(self) -> None:
        """Whoever controls the address can reset the password."""
        changes_email = self.cleaned_data.get("email", self.user.email) != self.user.email
        if changes_email and not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("Type your current password to change the e-mail address."))


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=200,
        help_text=_("What will use it, such as “Quality dashboard”."),
        widget=forms.TextInput({"dir": "auto"}),
    )
    project = forms.ChoiceField(label=_("Projects"), required=False)
    read_only = forms.BooleanField(label=_("Read-only: it can change nothing"), required=False)

    def __init__(self, titles: dict[Any, str], data: Any) -> None:
        super().__init__(data)
        choices = [("", _("All my projects")), *((str(key), title) for key, title in titles.items())]
        self.fields["project"].choices = choices  # type: ignore[attr-defined]


class InvitationForm(forms.Form):
    note = forms.CharField(
        label=_("Who is it for?"),
        max_length=MAX_NOTE_LENGTH,
        required=False,
        help_text=_("Optional. It tells open invitations apart."),
        widget=forms.TextInput({"dir": "auto"}),
    )
    administrator = forms.BooleanField(label=_("Make them an administrator"), required=False)
