using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Network;

/// <summary>Wi-Fi from the phone.</summary>
internal sealed class NetworkFeature(Station station) : IFeature, IRemembersPatient, IDisposable
{
    private readonly WifiKeeper wifi = new(station);

    public IJsonTypeInfoResolver Json => NetworkJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/network", () => wifi.LookAsync()).WithSummary("The Wi-Fi network, and how the last attempt or test went");
        api.MapPost("/network/scan", () => wifi.ScanAsync()).WithSummary("The Wi-Fi networks in reach");
        api.MapPost("/network/test", TestAsync).WithSummary("Tests whether the joined network reaches the internet");
        api.MapPut("/network", (JoinRequest request) => wifi.BeginJoinAsync(request)).WithSummary("Begins to join a Wi-Fi network, which ends the hotspot");
        api.MapDelete("/network", () => wifi.ForgetAsync()).WithSummary("Forgets the network that was joined from here, and its password");
        api.Find<AccessFeature>().Single().TechnicianSeen += wifi.KeepHotspot;
        wifi.Start();
    }

    public async Task ForgetPatientAsync()
    {
        try
        {
            await (station.Settings.Network.Interface is null ? Task.CompletedTask : wifi.ForgetAsync());
        }
        catch (UserException failure)
        {
            throw new UserException($"The recordings are removed, but a Wi-Fi password may remain. {failure.Message} Check in again once that is mended.", failure);
        }
    }

    public void Dispose() => wifi.Dispose();

    private async Task<NetworkView> TestAsync()
    {
        await wifi.TestAsync();
        return await wifi.LookAsync();
    }
}

[JsonSerializable(typeof(NetworkView))]
[JsonSerializable(typeof(List<SeenNetwork>))]
[JsonSerializable(typeof(JoinRequest))]
internal sealed partial class NetworkJson : JsonSerializerContext;
