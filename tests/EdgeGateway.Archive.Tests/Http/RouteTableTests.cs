using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using EdgeGateway.Archive.Broker;
using EdgeGateway.Archive.Database;
using EdgeGateway.Archive.Http;
using EdgeGateway.Archive.Login;
using EdgeGateway.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Archive.Tests.Http;

public sealed partial class RouteTableTests(SharedPostgres postgres) : IAsyncLifetime
{
    private const string Password = "four wet electrodes";

    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private ArchiveDatabase database = null!;
    private GatewayHost broker = null!;
    private WebApplication app = null!;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        var http = new IPEndPoint(IPAddress.Loopback, FreePort.Next());
        database = await ArchiveDatabase.OpenOutsideAsync(postgres.NewConnectionString(), Cancellation);
        var mqtt = new IPEndPoint(IPAddress.Loopback, FreePort.Next());
        broker = await GatewayHost.StartAsync([mqtt], security: null, hasBroker: true, brokerForGateways: null, NullLogger.Instance);
        app = ArchiveHost.Build(http, database, Link.BrokerAddress.Parse($"mqtt://{mqtt}"), security: null);
        app.MapGet("/api/v2/added-without-a-thought", () => "data");
        await app.StartAsync(Cancellation);
        await app.Services.GetRequiredService<Accounts>().AddAsync("berger", Password, Cancellation);
        client.BaseAddress = new($"http://{http}/");
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        await app.StopAsync(Cancellation);
        await app.DisposeAsync();
        await broker.DisposeAsync();
        await database.DisposeAsync();
    }

    [Fact]
    public async Task Every_route_but_the_page_the_health_check_and_the_login_refuses_a_stranger()
    {
        var open = new List<string>();
        foreach (var route in ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>())
        {
            var method = route.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods.Single();
            var path = Parameter().Replace(route.RoutePattern.RawText!, parameter => parameter.Value.Contains("guid", StringComparison.Ordinal) ? $"{Guid.Empty}" : "edf");
            using var request = new HttpRequestMessage(new(method), path) { Headers = { { "Cookie", $"{SessionAuthentication.Cookie}=made-up" } } };
            using var response = await client.SendAsync(request, Cancellation);
            if (response.StatusCode != HttpStatusCode.Unauthorized)
            {
                open.Add($"{method} /{path.TrimStart('/')}");
            }
        }

        Assert.Equal(["GET /", "GET /healthz", "GET /icon.svg", "GET /main.css", "GET /main.js", "POST /api/v1/session"], open.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_password_gives_a_guarded_cookie_that_is_dead_after_logging_out()
    {
        using var login = await LogIn(Password);
        var cookie = login.Headers.GetValues("Set-Cookie").Single();
        Assert.EndsWith("samesite=strict; httponly", cookie);
        Assert.StartsWith("default-src 'none'", login.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal("[]", await client.GetStringAsync("api/v1/gateways", Cancellation));

        (await client.DeleteAsync("api/v1/session", Cancellation)).EnsureSuccessStatusCode();

        client.DefaultRequestHeaders.Add("Cookie", cookie.Split(';')[0]);
        Assert.Equal(HttpStatusCode.Unauthorized, (await client.GetAsync("api/v1/gateways", Cancellation)).StatusCode);
    }

    [Fact]
    public async Task After_too_many_wrong_passwords_even_the_right_one_waits()
    {
        for (var guess = 0; guess < GuessLimiter.PerName; guess++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await LogIn($"guess {guess}")).StatusCode);
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, (await LogIn(Password)).StatusCode);
    }

    [Theory]
    [InlineData("", 404, "no recording")]
    [InlineData("/download/edf", 404, "no recording")]
    [InlineData("/download/docx", 400, ".edf")]
    [InlineData("/traces?seconds=NaN", 400, "600 s")]
    [InlineData("/traces?from=soon", 400, "from")]
    public async Task A_bad_request_is_told_its_cause(string rest, int status, string cause)
    {
        (await LogIn(Password)).EnsureSuccessStatusCode();

        using var response = await client.GetAsync($"api/v1/recordings/{Guid.NewGuid()}{rest}", Cancellation);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync(Cancellation));
    }

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();

    private Task<HttpResponseMessage> LogIn(string password) => client.PostAsJsonAsync("api/v1/session", new { name = "berger", password }, Cancellation);
}
