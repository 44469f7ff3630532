using Xunit;

namespace EdgeGateway.Testing;

/// <summary>The product's programs: the release builds that users get, or the debug builds where EDGE_PROGRAMS=debug.</summary>
internal static class Programs
{
    public static string Gateway => Find("edge-gateway", "EdgeGateway.Gateway");

    public static string Archive => Find("edge-archive", "EdgeGateway.Archive");

    private static string Find(string name, string project)
    {
        var debug = Environment.GetEnvironmentVariable("EDGE_PROGRAMS") == "debug";
        var path = debug ? Repository.PathTo("artifacts", "build", "bin", project, "debug", name) : Repository.PathTo("artifacts", "bin", name);
        Assert.True(File.Exists(path), $"There is no {path}. Run {(debug ? $"dotnet build src/{project}" : "make build, or set EDGE_PROGRAMS=debug")}.");
        return path;
    }
}
