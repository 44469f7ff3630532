using System.Text.Json.Serialization.Metadata;

namespace EdgeGateway.Gateway.Http;

/// <summary>A part of the bedside console. It is made before the devices open, also where no page is served, so it must cost nothing until it is used.</summary>
internal interface IFeature
{
    /// <summary>For every type that its routes take or give.</summary>
    IJsonTypeInfoResolver Json { get; }

    /// <summary>Routes lie under /api/v1 and are for technicians, unless <see cref="Audiences.OpenTo"/> says otherwise.</summary>
    void Map(RouteGroupBuilder api);
}

internal enum Audience
{
    Anyone,
    Patient,
    Technician,
}

internal sealed record AudienceMetadata(Audience Least);

internal static class Audiences
{
    public static T OpenTo<T>(this T route, Audience least)
        where T : IEndpointConventionBuilder => route.WithMetadata(new AudienceMetadata(least));
}
