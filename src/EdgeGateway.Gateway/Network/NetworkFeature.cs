using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;

namespace EdgeGateway.Gateway.Network;

internal sealed class NetworkFeature(Station station) : IFeature
{
    public IJsonTypeInfoResolver Json => JsonTypeInfoResolver.Combine();

    public void Map(RouteGroupBuilder api) => GC.KeepAlive(station);
}
