using System.Text;
using System.Text.Json.Serialization;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Network;

[JsonConverter(typeof(WordConverter<WifiSecurity>))]
internal enum WifiSecurity
{
    Open,

    /// <summary>WPA or WPA2 with a password, also beside WPA3.</summary>
    Wpa,
    Wpa3,

    /// <summary>WEP, a login for each user, or encryption without a password.</summary>
    Unsupported,
}

[JsonConverter(typeof(WordConverter<JoinOutcome>))]
internal enum JoinOutcome
{
    Joining,
    Online,

    /// <summary>Joined, and NetworkManager is not set to look for the internet.</summary>
    Unchecked,
    NoInternet,
    CaptivePortal,
    WrongPassword,
    NotFound,
    NoAddress,
    Failed,
}

[JsonConverter(typeof(WordConverter<WifiMode>))]
internal enum WifiMode
{
    Unavailable,
    Disconnected,
    Hotspot,
    Joined,
}

/// <param name="Strength">In percent.</param>
internal sealed record SeenNetwork(string Name, int Strength, WifiSecurity Security);

/// <summary>How the last attempt to join, or the last test, went.</summary>
internal sealed record JoinReport(string Name, JoinOutcome Outcome)
{
    public string Text => Outcome switch
    {
        JoinOutcome.Joining => "The gateway is joining.",
        JoinOutcome.Online => "It reaches the internet.",
        JoinOutcome.Unchecked => "It is joined. Whether it reaches the internet is not checked on this gateway.",
        JoinOutcome.NoInternet => "It is joined, but does not reach the internet. Recordings wait on the card unless the archive is on this network.",
        JoinOutcome.CaptivePortal => "It asks for a login on a web page (a captive portal), which the gateway cannot fill in. Use another network.",
        JoinOutcome.WrongPassword => "The password is wrong.",
        JoinOutcome.NotFound => "It was not found. Check the name, or move closer to the router.",
        JoinOutcome.NoAddress => "The router gave the gateway no address.",
        _ => "It could not be joined. Check the password, and move closer to the router.",
    };
}

/// <param name="Why">Says why it is unavailable.</param>
/// <param name="Hotspot">The name of the gateway's own network, if it has one.</param>
/// <param name="LocalName">The gateway's host name on a joined network.</param>
internal sealed record NetworkView(WifiMode Mode, string? Why = null, string? Name = null, string? Address = null, string? Hotspot = null, string? LocalName = null, JoinReport? Last = null);

internal sealed record JoinRequest(string Name, string? Password = null)
{
    private const int MaxNameBytes = 32;

    /// <param name="seen">Null for a network that hides its name, or that the last scan missed.</param>
    public WifiSecurity SecurityOn(SeenNetwork? seen)
    {
        var password = Password ?? "";
        var security = seen?.Security ?? (password == "" ? WifiSecurity.Open : WifiSecurity.Wpa);
        var isKey = Encoding.UTF8.GetByteCount(password) is >= 8 and <= 63 || (password.Length == 64 && password.All(char.IsAsciiHexDigit));
        var refusal = seen is null && Encoding.UTF8.GetByteCount(Name) is 0 or > MaxNameBytes ? $"A network's name has 1 to {MaxNameBytes} bytes."
            : password.Any(char.IsControl) || password.Length > 128 ? "A password is one line of up to 128 characters."
            : security switch
            {
                WifiSecurity.Unsupported => "This network uses WEP, a login for each user or enhanced open, which cannot be set up from here.",
                WifiSecurity.Open when password != "" => "This network is open, and takes no password.",
                WifiSecurity.Wpa when !isKey => "This network's password has 8 to 63 characters.",
                WifiSecurity.Wpa3 when password == "" => "This network needs a password.",
                _ => null,
            };
        return refusal is null ? security : throw new UsageException(refusal);
    }
}
