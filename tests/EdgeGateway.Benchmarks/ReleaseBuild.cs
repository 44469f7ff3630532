using System.Text.Json;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Testing;

namespace EdgeGateway.Benchmarks;

/// <summary>Our side of each comparison is measured by the program that users get.</summary>
internal static class ReleaseBuild
{
    public static BenchReport Bench(params string[] file) =>
        JsonSerializer.Deserialize(GatewayProcess.Run(["bench", .. file, "--json"]).Succeeded(), BenchJson.Default.BenchReport)!;
}
