using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EdgeGateway.Gateway.Http;

/// <summary>What the OpenAPI document says beyond the routes' types: who may call each, and how it fails.</summary>
internal static class ApiDescription
{
    private const string Scheme = "pairing";

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer(DescribeAsync).AddOperationTransformer(DescribeAsync);

    private static Task DescribeAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new() { Title = "EdgeGateway console", Version = "1" };
        document.AddComponent<IOpenApiSecurityScheme>(Scheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "From POST /api/v1/tokens. A console that listens on loopback needs none, unless its settings say so.",
        });
        return Task.CompletedTask;
    }

    private static Task DescribeAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var audience = Audiences.Of(context.Description.ActionDescriptor.EndpointMetadata);
        operation.Description ??= audience switch { Audience.Anyone => "For anyone.", Audience.Patient => "For the patient and for technicians.", _ => "For technicians." };
        operation.Security = audience == Audience.Anyone ? [] : [new() { [new(Scheme, context.Document)] = [] }];
        (operation.Responses ??= [])["default"] = new OpenApiResponse { Description = "An RFC 9457 problem document, whose detail is a sentence for the user." };
        return Task.CompletedTask;
    }
}
