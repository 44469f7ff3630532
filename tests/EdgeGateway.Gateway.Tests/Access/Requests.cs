using System.Net;
using System.Text;
using System.Text.Json;

namespace EdgeGateway.Gateway.Tests.Access;

internal sealed record Answer(HttpStatusCode Status, string Text)
{
    public JsonElement Json => Status == HttpStatusCode.OK ? JsonElement.Parse(Text) : throw new InvalidOperationException($"{Status}: {Text}");

    public string? this[string name] => Json.TryGetProperty(name, out var value) ? value.ToString() : null;
}

internal static class Requests
{
    /// <param name="route">Such as "GET status".</param>
    public static Answer Ask(this RunningStation gateway, string route, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new(route.Split(' ')[0]), route.Split(' ')[1]);
        request.Content = body is null ? null : new StringContent(JsonSerializer.Serialize(body), Encoding.UTF8, "application/json");
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = gateway.Http.Send(request);
        using var text = new StreamReader(response.Content.ReadAsStream());
        return new(response.StatusCode, text.ReadToEnd());
    }

    /// <returns>The header that shows the token.</returns>
    public static (string, string) Pair(this RunningStation gateway, string? pin) => ("Authorization", $"Bearer {gateway.Ask("POST tokens", new { pin })["token"]}");
}
