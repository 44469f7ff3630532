using Xunit;

namespace EdgeGateway.Testing;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A path in the public recordings beside the checkout. Without them the test skips, or fails in CI.</summary>
    public static string Shared(string relativePath)
    {
        var shared = Path.GetFullPath(PathTo("..", "shared"));
        Require(Directory.Exists(shared), $"The public recordings are not at {shared}.");
        return Path.Combine(shared, relativePath);
    }

    /// <summary>Skips the test with a visible reason where something it needs is absent, or fails it in CI.</summary>
    public static void Require(bool present, string reason)
    {
        Assert.True(present || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), reason);
        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdgeGateway.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
