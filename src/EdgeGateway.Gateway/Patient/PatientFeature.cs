using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;

namespace EdgeGateway.Gateway.Patient;

internal sealed class PatientFeature(Station station) : IFeature
{
    public IJsonTypeInfoResolver Json => JsonTypeInfoResolver.Combine();

    public void Map(RouteGroupBuilder api) => GC.KeepAlive(station);
}
