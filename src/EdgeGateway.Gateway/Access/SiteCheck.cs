using System.Net;
using EdgeGateway.Gateway.Http;

namespace EdgeGateway.Gateway.Access;

/// <summary>Keeps other web sites from using a browser that can reach the console.</summary>
internal static class SiteCheck
{
    /// <returns>Null if the request may pass.</returns>
    public static string? Refusal(HttpRequest request, ConsoleSettings settings)
    {
        if (!settings.NeedsPairing && (request.Headers.ContainsKey("Forwarded") || request.Headers.ContainsKey("X-Forwarded-For")))
        {
            return "Behind a proxy the console needs console.always_pair.";
        }

        if (!IsOwnName(request.Host.Host, settings))
        {
            return settings.NeedsPairing ? "The console does not answer to this name. Use its address, or list the name in console.names." : "The console answers only to localhost and its address.";
        }

        // A link from elsewhere may open the page, which holds no data.
        var isElsewhere = request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && request.Path != "/";
        return isElsewhere || (request.Headers.Origin is [var origin, ..] && !IsOwnOrigin(origin, request.Host)) ? "The request comes from another site." : null;
    }

    public static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>A site can point its own name at us, and then counts as the same origin. It cannot do so with an address, or a name under .local.</summary>
    private static bool IsOwnName(string host, ConsoleSettings settings) => IsLoopback(host) || (settings.NeedsPairing
        && (IPAddress.TryParse(host, out _) || host.EndsWith(".local", StringComparison.OrdinalIgnoreCase) || settings.Names.Contains(host, StringComparer.OrdinalIgnoreCase)));

    private static bool IsOwnOrigin(string? origin, HostString host) => origin?.Split("://") is ["http" or "https", var authority] && authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);
}
