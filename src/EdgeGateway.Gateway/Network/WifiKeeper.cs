using System.Text;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Network;

/// <summary>Keeps the gateway within a phone's reach: on a network that works, or else as a hotspot. One change runs at a time.</summary>
internal sealed class WifiKeeper(Station station) : IDisposable
{
    /// <summary>The hotspot makes way for the known networks after this many times the fallback.</summary>
    private const int RetryFactor = 5;

    /// <summary>Lets the answer reach the phone before its network goes.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(0.5);

    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource stop = new();
    private readonly TimeProvider time = TimeProvider.System;
    private Task watching = Task.CompletedTask, joining = Task.CompletedTask;
    private volatile List<AccessPoint> seen = [];
    private volatile JoinReport? last;
    private string? hotspotPassword;
    private long upAt, wantedAt;

    private NetworkSettings Settings => station.Settings.Network;

    private string? HotspotName => Settings.HasHotspot ? station.Store.Author.Gateway : null;

    private string LabelPassword => new AccessFiles(station.Settings.DataFolder).Label.HotspotPassword;

    public void Start() => watching = Settings is { Interface: not null, HasHotspot: true } ? Task.Run(WatchAsync) : watching;

    /// <summary>Somebody is working, whom a search for the known networks would cut off.</summary>
    public void KeepHotspot() => Volatile.Write(ref wantedAt, time.GetTimestamp());

    public async Task<NetworkView> LookAsync()
    {
        var report = last;
        try
        {
            using var wifi = await OpenAsync();
            var (profile, address) = await wifi.CurrentAsync();
            var mode = profile is null ? WifiMode.Disconnected : profile.IsAccessPoint ? WifiMode.Hotspot : WifiMode.Joined;
            return new(mode, Why: null, profile?.Name, address, HotspotName, Hotspot.LocalName, report);
        }
        catch (UserException failure)
        {
            return new(WifiMode.Unavailable, failure.Message, Last: report);
        }
    }

    public async Task<List<SeenNetwork>> ScanAsync()
    {
        using var wifi = await OpenAsync();
        await ScanAsync(wifi);
        return [.. seen.Select(point => point.Network)];
    }

    /// <summary>Returns before the network changes. <see cref="LookAsync"/> tells how it went.</summary>
    public async Task<JoinReport> BeginJoinAsync(JoinRequest request)
    {
        var point = seen.Find(known => known.Network.Name == request.Name);
        var security = request.SecurityOn(point?.Network);
        (await OpenAsync()).Dispose();
        if (last is { Outcome: JoinOutcome.Joining } || !await turn.WaitAsync(TimeSpan.FromSeconds(10), stop.Token))
        {
            throw new UserException("The gateway is changing its network. Try again in a minute.");
        }

        var report = last = new(request.Name, JoinOutcome.Joining);
        joining = JoinAsync(request.Name, WifiProfile.ForJoining(Settings.Interface!, point?.Ssid ?? Encoding.UTF8.GetBytes(request.Name), security, request.Password, isHidden: point is null));
        return report;
    }

    public Task TestAsync() => InTurnAsync(async wifi => last = (await wifi.CurrentAsync()).Profile is { IsAccessPoint: false } profile
        ? new(profile.Name, await wifi.TestAsync())
        : throw new UserException("The gateway has joined no network."));

    /// <summary>Deletes the network that was joined from the console, with its password, and the neighbours' names.</summary>
    public Task ForgetAsync() => InTurnAsync(async wifi =>
    {
        await DeleteAsync(wifi, WifiProfile.JoinedId);
        (seen, last) = ([], null);

        // No use in waiting for a network that is gone.
        upAt = time.GetTimestamp() - (long)(Settings.Fallback.TotalSeconds * time.TimestampFrequency);
    });

    public void Dispose()
    {
        stop.Cancel();
        Task.WaitAll(watching, joining);
        stop.Dispose();
        turn.Dispose();
    }

    private static async Task DeleteAsync(WifiAdapter wifi, string id, string? except = null)
    {
        foreach (var profile in (await wifi.ProfilesAsync()).Where(profile => profile.Id == id && profile.Path != except))
        {
            await wifi.DeleteAsync(profile.Path);
        }
    }

    private Task<WifiAdapter> OpenAsync() => WifiAdapter.OpenAsync(Settings, stop.Token);

    private async Task InTurnAsync(Func<WifiAdapter, Task> work)
    {
        await turn.WaitAsync(stop.Token);
        try
        {
            using var wifi = await OpenAsync();
            await work(wifi);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Many adapters see nothing while they are a hotspot, so what they saw before stays.</summary>
    private async Task ScanAsync(WifiAdapter wifi)
    {
        var found = (await wifi.ScanAsync()).FindAll(point => point.Network.Name != HotspotName);
        seen = found.Count == 0 && (await wifi.CurrentAsync()).Profile is { IsAccessPoint: true } ? seen : found;
    }

    /// <summary>Holds the turn. The earlier network is given up only for one that works.</summary>
    private async Task JoinAsync(string name, ArgumentWriter settings)
    {
        var outcome = JoinOutcome.Failed;
        await AttemptAsync(async () =>
        {
            await Task.Delay(Farewell, stop.Token);
            using var wifi = await OpenAsync();
            var (before, _) = await wifi.CurrentAsync();
            var profile = await wifi.AddAsync(settings, isSaved: true);
            try
            {
                outcome = await wifi.ActivateAsync(profile) ?? await wifi.TestAsync();
            }
            finally
            {
                await (outcome is JoinOutcome.Online or JoinOutcome.Unchecked or JoinOutcome.NoInternet ? DeleteAsync(wifi, WifiProfile.JoinedId, except: profile) : RetreatAsync(wifi, profile, before));
            }
        });
        station.Log.LogInformation("Joining a Wi-Fi network: {Outcome}", outcome);
        last = new(name, outcome);
        turn.Release();
    }

    private async Task RetreatAsync(WifiAdapter wifi, string failed, WifiProfile? before)
    {
        await wifi.DeleteAsync(failed);
        if (before is not { IsAccessPoint: false } || await wifi.ActivateAsync(before.Path) is not null)
        {
            await StartHotspotAsync(wifi);
        }
    }

    private async Task StartHotspotAsync(WifiAdapter wifi)
    {
        if (HotspotName is not { } name)
        {
            return;
        }

        hotspotPassword = LabelPassword;
        await DeleteAsync(wifi, WifiProfile.HotspotId);
        var failure = await wifi.ActivateAsync(await wifi.AddAsync(WifiProfile.ForHotspot(Settings.Interface!, name, hotspotPassword), isSaved: false));
        KeepHotspot();
        upAt = time.GetTimestamp();
        station.Status.Set("hotspot", failure is null ? null : "The hotspot did not start. The adapter must be able to be an access point, and dnsmasq must be installed.");
    }

    private async Task WatchAsync()
    {
        upAt = wantedAt = time.GetTimestamp();
        while (!stop.IsCancellationRequested)
        {
            await AttemptAsync(() => InTurnAsync(MendAsync));
            await Task.Delay(Settings.Fallback / 6, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task MendAsync(WifiAdapter wifi)
    {
        var (profile, _) = await wifi.CurrentAsync();
        upAt = profile is null ? upAt : time.GetTimestamp();
        if (profile is null && time.GetElapsedTime(upAt) >= Settings.Fallback)
        {
            await ScanAsync(wifi);
            await StartHotspotAsync(wifi);
        }
        else if (profile?.Id == WifiProfile.HotspotId && (hotspotPassword ??= LabelPassword) != LabelPassword)
        {
            await StartHotspotAsync(wifi);
        }
        else if (profile?.Id == WifiProfile.HotspotId && time.GetElapsedTime(Volatile.Read(ref wantedAt)) >= Settings.Fallback * RetryFactor)
        {
            await SeekKnownNetworksAsync(wifi);
        }
    }

    /// <summary>NetworkManager never leaves a hotspot by itself, and uploads would wait for ever.</summary>
    private async Task SeekKnownNetworksAsync(WifiAdapter wifi)
    {
        KeepHotspot();
        var known = (await wifi.ProfilesAsync()).FindAll(profile => profile is { IsAccessPoint: false, IsAutomatic: true });
        foreach (var profile in known.OrderByDescending(profile => profile.Id == WifiProfile.JoinedId))
        {
            if (await wifi.ActivateAsync(profile.Path) is null)
            {
                return;
            }
        }

        await (known.Count > 0 ? StartHotspotAsync(wifi) : Task.CompletedTask);
    }

    /// <summary>Nothing that goes wrong with the network may end the watch, or the recording.</summary>
    private async Task AttemptAsync(Func<Task> work)
    {
        try
        {
            await work();
            station.Status.Set("wifi", null);
        }
        catch (Exception failure)
        {
            station.Status.Set("wifi", stop.IsCancellationRequested ? null : $"Wi-Fi: {failure.Message}");
        }
    }
}
