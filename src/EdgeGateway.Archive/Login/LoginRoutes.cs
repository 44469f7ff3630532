using System.Security.Claims;
using EdgeGateway.Http;
using Microsoft.AspNetCore.Authorization;

namespace EdgeGateway.Archive.Login;

internal static class LoginRoutes
{
    /// <summary>Makes every route need a login unless it says otherwise.</summary>
    public static void AddLogin(this IServiceCollection services)
    {
        services.AddSingleton<Accounts>().AddSingleton<GuessLimiter>().AddWebEncoders();

        // AddAuthentication would also keep encryption keys in the home folder, which these sessions do not need.
        services.AddAuthenticationCore(options =>
        {
            options.AddScheme<SessionAuthentication>(SessionAuthentication.Name, displayName: null);
            options.DefaultScheme = SessionAuthentication.Name;
        });
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
    }

    public static void MapLogin(this RouteGroupBuilder api)
    {
        api.MapPost("/session", LogInAsync).AllowAnonymous();
        api.MapGet("/session", (ClaimsPrincipal user) => new Session(user.Identity!.Name!));
        api.MapDelete("/session", async (HttpContext http, Accounts accounts) =>
        {
            await accounts.EndSessionAsync(http.Request.Cookies[SessionAuthentication.Cookie]!, http.RequestAborted);
            http.Response.Cookies.Delete(SessionAuthentication.Cookie);
            return Results.NoContent();
        });
    }

    /// <summary>The token follows the #, so it reaches no proxy's log, and a mail scanner that fetches the link does not use it up.</summary>
    public static string LinkTo(Uri page, string token) => $"{page.AbsoluteUri}#login={token}";

    private static async Task<IResult> LogInAsync(Credentials credentials, HttpContext http, Accounts accounts, GuessLimiter limiter)
    {
        if (credentials.Token is { } token)
        {
            return await accounts.RedeemLinkAsync(token, http.RequestAborted) is { } user
                ? await StartSessionAsync(user, http, accounts)
                : Problems.Of(StatusCodes.Status401Unauthorized, "This link has been used or has expired.");
        }

        if (credentials is not { Name: { Length: <= Accounts.MaxNameLength } name, Password: { Length: <= Accounts.MaxPasswordLength } password })
        {
            return Problems.Of(StatusCodes.Status400BadRequest, "Give a name and a password, or a link's token.");
        }

        if (!limiter.TryGuess(name, http.Connection.RemoteIpAddress))
        {
            http.Response.Headers.RetryAfter = $"{GuessLimiter.Window.TotalSeconds}";
            return Problems.Of(StatusCodes.Status429TooManyRequests, $"Too many wrong passwords. Try again in {GuessLimiter.Window.TotalMinutes} minutes.");
        }

        if (!await accounts.IsPasswordAsync(name, password, http.RequestAborted))
        {
            return Problems.Of(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        }

        limiter.Refund(name, http.Connection.RemoteIpAddress);
        return await StartSessionAsync(Accounts.Normalized(name), http, accounts);
    }

    private static async Task<IResult> StartSessionAsync(string user, HttpContext http, Accounts accounts)
    {
        var token = await accounts.StartSessionAsync(user, http.RequestAborted);
        http.Response.Cookies.Append(SessionAuthentication.Cookie, token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = http.Request.IsHttps });
        return Results.Ok(new Session(user));
    }

    private sealed record Credentials(string? Token, string? Name, string? Password);

    private sealed record Session(string Name);
}
