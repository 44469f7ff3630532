using System.Text;
using EdgeGateway.Signals;
using Tmds.DBus.Protocol;

namespace EdgeGateway.Gateway.Network;

/// <param name="Ssid">The name as bytes, which need not be UTF-8.</param>
internal sealed record AccessPoint(SeenNetwork Network, byte[] Ssid);

/// <summary>One Wi-Fi adapter, as NetworkManager shows it. The numbers are those of its D-Bus API.</summary>
internal sealed class WifiAdapter(NetworkBus bus, string device, CancellationToken stop) : IDisposable
{
    private const string Manager = "/org/freedesktop/NetworkManager", Settings = $"{Manager}/Settings", Nothing = "/";
    private const uint WifiType = 2, Disconnected = 30, Activated = 100, Failed = 120;
    private const uint Privacy = 0x1, Psk = 0x100, Sae = 0x400;

    private static readonly TimeSpan ActivationPatience = TimeSpan.FromSeconds(100);
    private static readonly TimeSpan ScanPatience = TimeSpan.FromSeconds(10);

    public static async Task<WifiAdapter> OpenAsync(NetworkSettings settings, CancellationToken stop)
    {
        var name = settings.Interface ?? throw new UserException("This gateway's settings name no network.interface, so Wi-Fi cannot be set up from here.");
        var bus = await NetworkBus.ConnectAsync(settings.Bus, stop);
        try
        {
            foreach (var path in await bus.CallAsync(Manager, "GetDevices", ReadPaths))
            {
                var device = await bus.PropertiesAsync(path, "Device");
                if (device["Interface"].GetString() == name && device["DeviceType"].GetUInt32() == WifiType)
                {
                    return new(bus, path, stop);
                }
            }

            throw new UserException($"NetworkManager knows no Wi-Fi adapter {name}.");
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    /// <summary>The connection that is up, and its address.</summary>
    public async Task<(WifiProfile? Profile, string? Address)> CurrentAsync()
    {
        var now = await bus.PropertiesAsync(device, "Device");
        if (now["State"].GetUInt32() is not Activated and var state)
        {
            return state >= Disconnected ? default : throw new UserException("The Wi-Fi adapter is switched off, blocked, or not managed by NetworkManager.");
        }

        var active = await bus.PropertiesAsync(now["ActiveConnection"].GetObjectPathAsString(), "Connection.Active");
        var address = now.TryGetValue("Ip4Config", out var config) && config.GetObjectPathAsString() is not Nothing and var path
            && (await bus.PropertiesAsync(path, "IP4Config"))["AddressData"] is { Count: > 0 } addresses ? addresses.GetItem(0).GetDictionary<string, VariantValue>()["address"].GetString() : null;
        return (await ProfileAsync(active["Connection"].GetObjectPathAsString()), address);
    }

    public async Task<List<WifiProfile>> ProfilesAsync() => [.. (await Task.WhenAll((await bus.CallAsync(Settings, "Settings.ListConnections", ReadPaths)).Select(ProfileAsync))).OfType<WifiProfile>()];

    /// <returns>The profile's path.</returns>
    public Task<string> AddAsync(ArgumentWriter profile, bool isSaved) => bus.CallAsync(Settings, isSaved ? "Settings.AddConnection" : "Settings.AddConnectionUnsaved", ReadPath, "a{sa{sv}}", profile);

    public Task DeleteAsync(string profile) => bus.CallAsync(profile, "Settings.Connection.Delete");

    /// <returns>Null once it is up, or else why it is not.</returns>
    public async Task<JoinOutcome?> ActivateAsync(string profile)
    {
        var changes = System.Threading.Channels.Channel.CreateUnbounded<(uint State, uint Reason)>();
        using var watch = await bus.WatchDeviceAsync(device, (state, reason) => changes.Writer.TryWrite((state, reason)));
        await bus.CallAsync(Manager, "ActivateConnection", "ooo", (ref writer) =>
        {
            writer.WriteObjectPath(profile);
            writer.WriteObjectPath(device);
            writer.WriteObjectPath(Nothing);
        });

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(ActivationPatience);
        try
        {
            while (true)
            {
                var (state, reason) = await changes.Reader.ReadAsync(deadline.Token);
                if (state == Failed || (state == Activated && (await CurrentAsync()).Profile?.Path == profile))
                {
                    return state == Failed ? OutcomeOf(reason) : null;
                }
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return JoinOutcome.Failed;
        }
    }

    /// <summary>Has NetworkManager fetch its test page. The adapter's own result counts, as a modem may be online beside it.</summary>
    public async Task<JoinOutcome> TestAsync()
    {
        var manager = await bus.PropertiesAsync(Manager, "");
        if (manager.Any(flag => flag.Key is "ConnectivityCheckAvailable" or "ConnectivityCheckEnabled" && !flag.Value.GetBool()))
        {
            return JoinOutcome.Unchecked;
        }

        var overall = await bus.CallAsync(Manager, "CheckConnectivity", (reply, _) => reply.GetBodyReader().ReadUInt32());
        return ((await bus.PropertiesAsync(device, "Device")).TryGetValue("Ip4Connectivity", out var own) ? own.GetUInt32() : overall) switch
        {
            1 or 3 => JoinOutcome.NoInternet,
            2 => JoinOutcome.CaptivePortal,
            4 => JoinOutcome.Online,
            _ => JoinOutcome.Unchecked,
        };
    }

    /// <summary>Each name once, strongest first.</summary>
    public async Task<List<AccessPoint>> ScanAsync()
    {
        async Task<long?> LastScanAsync() => (await bus.PropertiesAsync(device, "Device.Wireless")).TryGetValue("LastScan", out var at) ? at.GetInt64() : null;
        var (before, since) = (await LastScanAsync(), TimeProvider.System.GetTimestamp());
        var isAsked = await UnlessRefusedAsync(bus.CallAsync(device, "Device.Wireless.RequestScan", (_, _) => true, "a{sv}", (ref writer) => writer.WriteDictionary(new Dictionary<string, VariantValue>())));
        while (isAsked && before is not null && await LastScanAsync() == before && TimeProvider.System.GetElapsedTime(since) < ScanPatience)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.25), stop);
        }

        var paths = await bus.CallAsync(device, "Device.Wireless.GetAllAccessPoints", ReadPaths);
        var found = await Task.WhenAll(paths.Select(path => UnlessRefusedAsync(bus.PropertiesAsync(path, "AccessPoint"))));
        return [.. found.OfType<Dictionary<string, VariantValue>>().Select(Describe).Where(point => point.Ssid.Any(part => part != 0)).OrderByDescending(point => point.Network.Strength).DistinctBy(point => point.Network.Name)];
    }

    public void Dispose() => bus.Dispose();

    /// <summary>NetworkManager asks for the password again after a failed handshake, and nobody answers: 7. Some drivers only drop the link: 8.</summary>
    private static JoinOutcome OutcomeOf(uint reason) => reason switch
    {
        7 or 8 => JoinOutcome.WrongPassword,
        53 => JoinOutcome.NotFound,
        5 or 15 or 16 or 17 => JoinOutcome.NoAddress,
        _ => JoinOutcome.Failed,
    };

    private static AccessPoint Describe(Dictionary<string, VariantValue> point)
    {
        var (ssid, keys) = (point["Ssid"].GetArray<byte>(), point["WpaFlags"].GetUInt32() | point["RsnFlags"].GetUInt32());
        var security = (keys & Psk) != 0 ? WifiSecurity.Wpa : (keys & Sae) != 0 ? WifiSecurity.Wpa3 : (point["Flags"].GetUInt32() & Privacy) == 0 ? WifiSecurity.Open : WifiSecurity.Unsupported;
        return new(new(Encoding.UTF8.GetString(ssid), point["Strength"].GetByte(), security), ssid);
    }

    /// <summary>A scan is refused while one runs, and an access point may vanish between two calls.</summary>
    private static async Task<T?> UnlessRefusedAsync<T>(Task<T> call)
    {
        try
        {
            return await call;
        }
        catch (UserException refusal) when (refusal.InnerException is DBusErrorReplyException)
        {
            return default;
        }
    }

    private static string ReadPath(Message reply, object? state) => reply.GetBodyReader().ReadObjectPathAsString();

    private static string[] ReadPaths(Message reply, object? state) => [.. reply.GetBodyReader().ReadArrayOfObjectPath().Select(path => path.ToString())];

    private Task<WifiProfile?> ProfileAsync(string path) => UnlessRefusedAsync(bus.CallAsync(path, "Settings.Connection.GetSettings", (reply, _) => WifiProfile.Read(path, reply)));
}
