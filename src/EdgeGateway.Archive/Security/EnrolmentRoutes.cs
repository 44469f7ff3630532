using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using EdgeGateway.Http;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Link.Security;
using EdgeGateway.Signals;
using Microsoft.AspNetCore.Http.Features;

namespace EdgeGateway.Archive.Security;

/// <summary>Enrolment and renewal. In both, the gateway's key is the one that it proved in the TLS handshake.</summary>
/// <param name="broker">The address that gateways are given; null for the archive's own broker.</param>
internal sealed class EnrolmentRoutes(ArchiveSecurity security, string? broker, ILogger log)
{
    private const long MaxRequestBytes = (EnrolmentRequest.MaxEntries * (Digest.Size * 4L) / 3) + 1024;

    private readonly GuessLimiter guesses = new(TimeProvider.System);

    public void MapOn(WebApplication app)
    {
        app.MapGet(GatewayRoutes.Authority, () => Results.Bytes(security.Keys.Authority.RawData, "application/pkix-cert"));
        app.MapPost(GatewayRoutes.Enrolment, EnrolAsync);
        app.MapPost(GatewayRoutes.Renewal, RenewAsync);
    }

    private static byte[] KeyOf(X509Certificate2? certificate)
    {
        using var key = certificate?.GetECDsaPublicKey();
        return key?.ExportParameters(includePrivateParameters: false).Curve.Oid?.Value == ECCurve.NamedCurves.nistP256.Oid.Value
            ? certificate!.PublicKey.ExportSubjectPublicKeyInfo()
            : throw new UsageException("Enrolment needs a client certificate with an ECDSA P-256 key.");
    }

    private static async Task<EnrolmentRequest> ReadAsync(HttpContext http, CancellationToken cancellation)
    {
        const string Malformed = "The enrolment request is malformed.";
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MaxRequestBytes;
        try
        {
            var request = await JsonSerializer.DeserializeAsync(http.Request.Body, EnrolmentJson.Default.EnrolmentRequest, cancellation);
            return request is not null && request.Entries.Length % Digest.Size == 0 && (request.Gateway is null || GatewayId.IsValid(request.Gateway))
                ? request
                : throw new UsageException(Malformed);
        }
        catch (JsonException)
        {
            throw new UsageException(Malformed);
        }
    }

    private async Task<IResult> EnrolAsync(HttpContext http, CancellationToken cancellation)
    {
        var (address, secret) = (http.Connection.RemoteIpAddress, http.Request.Headers.Authorization.ToString().Split(' ')[^1]);
        if (!guesses.TryGuess($"{address}", address))
        {
            return Problems.Of(StatusCodes.Status429TooManyRequests, $"Too many wrong codes came from this address. Try again in {GuessLimiter.Window.TotalMinutes} minutes.");
        }

        // The body may be large, so it is read only for a good code.
        if (!await security.Enrolments.IsOpenAsync(secret, cancellation))
        {
            return Problems.Of(StatusCodes.Status403Forbidden, Enrolments.BadCode);
        }

        guesses.Refund($"{address}", address);
        var publicKey = KeyOf(http.Connection.ClientCertificate);
        await security.Enrolments.EnrolAsync(secret, publicKey, await ReadAsync(http, cancellation), cancellation);
        await security.Roster.RefreshAsync(cancellation);
        var key = security.Roster.Find(publicKey);
        log.LogInformation("Enrolled gateway {Gateway} from {Address}", key?.Gateway, address);
        return await CredentialsAsync(key, cancellation);
    }

    private async Task<IResult> RenewAsync(HttpContext http, CancellationToken cancellation)
    {
        await security.Roster.RefreshIfOldAsync(cancellation);
        return await CredentialsAsync(security.Roster.HolderOf(http.Connection.ClientCertificate), cancellation);
    }

    private async Task<IResult> CredentialsAsync(GatewayKey? key, CancellationToken cancellation) => key is null
        ? Problems.Of(StatusCodes.Status403Forbidden, Roster.Unwelcome)
        : Results.Json(await security.Enrolments.CredentialsAsync(key, broker, cancellation), EnrolmentJson.Default.Credentials);
}
