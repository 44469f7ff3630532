using EdgeGateway.Archive.Recordings;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace EdgeGateway.Archive.Ingest;

internal static class IngestRegistration
{
    /// <summary>Needs an <c>NpgsqlDataSource</c>, an <see cref="ILiveStatusSink"/> and an <see cref="IIngestTrust"/>.</summary>
    public static IServiceCollection AddIngest(this IServiceCollection services, IngestConnection connection)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(connection)
            .AddSingleton<IArchiveStore, PostgresStore>()
            .AddSingleton<Ingestor>()
            .AddSingleton<RecordingCatalog>()
            .AddSingleton<IngestService>()
            .AddHostedService(provider => provider.GetRequiredService<IngestService>());
    }
}
