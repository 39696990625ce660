from django.urls import path

from accounts.views import (
    authority,
    colleagues,
    inbox,
    jobs,
    members,
    operators,
    personal_data,
    profile,
    tokens,
)

app_name = "accounts"

urlpatterns = [
    path("authority/", authority.contact, name="authority"),
    path("authority/logo/<slug:digest>.png", authority.logo, name="logo"),
    path("privacy/", personal_data.privacy_notice, name="privacy"),
    path("staff/join/<slug:secret>/", colleagues.join, name="join_staff"),
    path("accounts/close/", personal_data.close_account, name="close_account"),
    path("accounts/profile/", profile.profile, name="profile"),
    path("accounts/tokens/", tokens.mine, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", tokens.revoke, name="revoke_token"),
    path("operators/", operators.mine, name="operators"),
    path("operators/new/", operators.register, name="register_operator"),
    path("operators/<int:pk>/", operators.detail, name="operator"),
    path("operators/<int:pk>/amend/", operators.amend, name="amend_operator"),
    path(
        "operators/<int:pk>/fistel/<int:claim_pk>/remove/",
        operators.remove_fistel_number,
        name="remove_fistel_number",
    ),
    path("operators/<int:pk>/invite/", members.invite, name="invite"),
    path("members/<int:pk>/", members.member, name="member"),
    path("invitations/<int:pk>/accept/", members.accept_invitation, name="accept_invitation"),
    path("invitations/<int:pk>/drop/", members.drop_invitation, name="drop_invitation"),
    path("jobs/<uuid:token>/", jobs.follow, name="job"),
    path("jobs/<uuid:token>/file/", jobs.file, name="job_file"),
    path("inbox/", inbox.inbox, name="inbox"),
    path("inbox/<int:pk>/", inbox.inbox, name="inbox"),
    path("inbox/<int:pk>/html/", inbox.message, name="inbox_message"),
]
