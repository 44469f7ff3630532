using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Cli;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Access;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Http;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Http;

/// <summary>Serves the bedside page and its API.</summary>
internal static class ConsoleHost
{
    private const int MaxRequestBytes = 1 << 20;

    public static async Task<WebApplication> StartAsync(Station station, IReadOnlyList<IFeature> features, System.Net.IPEndPoint address)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: only the settings open a port.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Limits.MaxRequestBodySize = MaxRequestBytes;
            server.Listen(address);
        });
        builder.Logging.AddStandardError().AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        builder.Services.AddRoutingCore().AddProblemDetails().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions, features));
        builder.Services.AddSingleton(features).AddOpenApi(ApiDescription.Configure);

        var app = builder.Build();
        app.UseSecurityHeaders();
        app.UseProblems();
        app.UseWebSockets().UseRouting();
        app.Use(app.Find<AccessFeature>().Single().GuardAsync);
        app.MapWebPage(typeof(ConsoleHost).Assembly);
        app.MapOpenApi();
        app.MapGet("/healthz", () => "ok\n").OpenTo(Audience.Anyone).WithSummary("Answers while the console is served; the status route tells what is wrong");
        var api = app.MapGroup("/api/v1");
        foreach (var feature in features)
        {
            feature.Map(api);
        }

        try
        {
            await app.StartAsync();
            station.Log.LogInformation("The console is at http://{Address}/", address);
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new UserException($"Cannot listen for HTTP on {address}: {error.GetBaseException().Message}.", error);
        }
    }

    private static void Configure(JsonSerializerOptions json, IReadOnlyList<IFeature> features)
    {
        (json.PropertyNamingPolicy, json.DefaultIgnoreCondition, json.NumberHandling) = (JsonNamingPolicy.SnakeCaseLower, JsonIgnoreCondition.WhenWritingNull, JsonNumberHandling.Strict);
        json.RespectNullableAnnotations = json.RespectRequiredConstructorParameters = true;
        json.Converters.Add(new WordConverter<ChannelKind>());
        json.Converters.Add(new WordConverter<RigMode>());
        json.Converters.Add(new WordConverter<RecorderPhase>());
        foreach (var feature in features)
        {
            json.TypeInfoResolverChain.Add(feature.Json);
        }
    }
}
