using System.Net;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Gateway.Network;
using EdgeGateway.Gateway.Tests.Access;

namespace EdgeGateway.Gateway.Tests.Network;

public sealed class WifiTests : IDisposable
{
    private const string Cafe = "Café; $(id) <b>";

    private readonly MockNetworkManager manager = new();
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        manager.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Each_failure_is_named_and_brings_the_hotspot_back_with_no_password_kept()
    {
        manager.Start();
        using var gateway = Start(fallbackSeconds: 3600);
        gateway.Ask("POST network/scan");

        foreach (var (name, password, outcome) in new[] { ("Home", "wrong horse", "wrong_password"), ("Nowhere", "", "not_found"), ("Hotel", "", "captive_portal"), ("Crowded", "", "no_address") })
        {
            Assert.Equal((outcome, "hotspot"), Join(gateway, name, password));
            Assert.Equal(new() { ["kit-07"] = new AccessFiles(folder.Path).Label.HotspotPassword }, manager.Passwords);
        }
    }

    [Fact]
    public void A_network_is_given_up_only_for_one_that_works_and_check_in_removes_its_password()
    {
        manager.Start();
        using var gateway = Start(fallbackSeconds: 3600);

        var seen = gateway.Ask("POST network/scan").Json.EnumerateArray().Select(network => $"{network.GetProperty("name")} {network.GetProperty("security")}");

        Assert.Equal(["Home wpa", $"{Cafe} wpa3", "Hotel open", "Cellar open", "Crowded open", "Office unsupported"], seen);
        Assert.All(
            [("Office", "some password"), ("Home", "short"), ("Home", "two\nlines of it"), ("Hotel", "needless"), ("", ""), (new string('é', 17), "")],
            ((string Name, string Password) bad) => Assert.Equal(HttpStatusCode.BadRequest, gateway.Ask("PUT network", new { name = bad.Name, password = bad.Password }).Status));
        Assert.Equal(("no_internet", "joined"), Join(gateway, "Cellar", ""));
        Assert.Equal(("online", "joined"), Join(gateway, "Hidden", "out of sight"));
        Assert.Equal(("online", "joined"), Join(gateway, Cafe, "tea"));
        Assert.Equal(("wrong_password", "joined"), Join(gateway, "Home", "wrong horse"));
        Assert.Equal("online", gateway.Ask("POST network/test").Json.GetProperty("last").GetProperty("outcome").GetString());
        Assert.Equal(new() { [Cafe] = "tea" }, manager.Passwords);

        Assert.Equal(HttpStatusCode.OK, gateway.Ask("POST check-in", new { recordings = Array.Empty<Guid>() }).Status);

        Assert.Empty(manager.Passwords);
        Assert.Null(gateway.Ask("GET network")["last"]);
    }

    [Fact]
    public async Task The_hotspot_stands_in_while_the_router_is_off_and_follows_a_new_label()
    {
        manager.Start();
        using var gateway = Start(fallbackSeconds: 0.2);

        // A request to the console would keep the hotspot up.
        using var onlooker = new WifiKeeper(gateway.Station);
        Task WaitFor(string name) => Wait.UntilAsync(async () => (await onlooker.LookAsync()).Name == name, name);
        await WaitFor("kit-07");

        var drawn = new AccessFiles(folder.Path).DrawLabel(overwrite: true).HotspotPassword;
        Wait.Until(() => manager.Passwords.GetValueOrDefault("kit-07") == drawn, "the new password");
        Assert.Equal(("online", "joined"), Join(gateway, "Home", "correct horse"));

        manager.SwitchRouter("Home", isOn: false);
        await WaitFor("kit-07");
        manager.SwitchRouter("Home", isOn: true);
        await WaitFor("Home");
    }

    [Fact]
    public void It_says_when_NetworkManager_or_the_adapter_or_the_setting_is_absent()
    {
        string? Why(NetworkSettings network)
        {
            using var gateway = new RunningStation(folder.Path, "synthetic", settings => settings with { Network = network });
            Assert.Equal(HttpStatusCode.UnprocessableEntity, gateway.Ask("PUT network", new { name = "Home", password = "correct horse" }).Status);
            return gateway.Ask("GET network")["why"];
        }

        Assert.Contains("network.interface", Why(new() { Bus = manager.Address }));
        Assert.Contains("not running", Why(new() { Interface = "wlan0", Bus = $"unix:path={folder["no-bus"]}" }));
        Assert.Contains("not running", Why(new() { Interface = "wlan0", Bus = manager.Address }));
        Assert.Contains("no Wi-Fi adapter wlan7", Why(new() { Interface = "wlan7", Bus = manager.Start().Address }));
    }

    private static (string? Outcome, string? Mode) Join(RunningStation gateway, string name, string password)
    {
        string? Outcome() => gateway.Ask("GET network").Json.GetProperty("last").GetProperty("outcome").GetString();
        Assert.Equal("joining", gateway.Ask("PUT network", new { name, password })["outcome"]);
        Wait.Until(() => Outcome() != "joining", "the outcome");
        return (Outcome(), gateway.Ask("GET network")["mode"]);
    }

    private RunningStation Start(double fallbackSeconds) => new(folder.Path, "synthetic", settings => settings with
    {
        Id = "kit-07",
        Network = new() { Interface = "wlan0", Bus = manager.Address, Fallback = TimeSpan.FromSeconds(fallbackSeconds) },
    });
}
