using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace EdgeGateway.Http;

/// <summary>Serves the web app that is embedded in the program. It holds no data, so it needs no login.</summary>
internal static class WebPage
{
    private const string ResourcePrefix = "web/";

    public static void UseSecurityHeaders(this WebApplication app) => app.Use((http, next) =>
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; media-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.CacheControl = http.Request.Path.StartsWithSegments("/api") ? "no-store" : "no-cache";
        return next(http);
    });

    public static void MapWebPage(this WebApplication app, Assembly assembly)
    {
        var types = new FileExtensionContentTypeProvider().Mappings;
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(resource)!;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            var name = resource[ResourcePrefix.Length..];
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(content), 0, 8)}\"");
            var answer = Results.Bytes(content, types[Path.GetExtension(name)], entityTag: tag);
            app.MapGet(name == "index.html" ? "/" : name, answer.ExecuteAsync).AllowAnonymous();
        }
    }
}
