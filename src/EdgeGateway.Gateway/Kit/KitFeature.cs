using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;

namespace EdgeGateway.Gateway.Kit;

/// <summary>A kit's round trip: the order that sends it out, and its check-in.</summary>
internal sealed class KitFeature(Station station) : IFeature
{
    public IJsonTypeInfoResolver Json => KitJson.Default;

    public void Map(RouteGroupBuilder api)
    {
        var (orders, checkIn) = (new OrderBook(station), new CheckIn(station, api.Find<IRemembersPatient>()));
        api.MapGet("/orders", () => orders.Waiting()).WithSummary("The orders that no recording has fulfilled");
        api.MapGet("/check-in", () => checkIn.Look()).WithSummary("What check-in would remove, and what of it has no receipt");
        api.MapPost("/check-in", (CheckInRequest request) => Task.Run(() => checkIn.RemoveAsync(request)))
            .WithSummary("Removes the patient's data, pairings and Wi-Fi password; the request repeats every recording and every loss");
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(List<WaitingOrder>))]
[JsonSerializable(typeof(CheckInView))]
[JsonSerializable(typeof(CheckInRequest))]
internal sealed partial class KitJson : JsonSerializerContext;
