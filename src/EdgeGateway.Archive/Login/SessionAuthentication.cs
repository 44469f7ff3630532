using System.Security.Claims;
using System.Text.Encodings.Web;
using EdgeGateway.Http;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace EdgeGateway.Archive.Login;

/// <summary>Knows a user by the session cookie, which holds a random token and nothing else.</summary>
internal sealed class SessionAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory loggers, UrlEncoder encoder, Accounts accounts)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string Name = "session";
    public const string Cookie = "edge_session";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // The page itself must load while the database is down, to be able to say so.
        if (!Request.Path.StartsWithSegments("/api")
            || Request.Cookies[Cookie] is not { } token
            || await accounts.UserOfSessionAsync(token, Context.RequestAborted) is not { } user)
        {
            return AuthenticateResult.NoResult();
        }

        return AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.Name, user)], Name)), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        Problems.Of(StatusCodes.Status401Unauthorized, "Please log in.").ExecuteAsync(Context);
}
