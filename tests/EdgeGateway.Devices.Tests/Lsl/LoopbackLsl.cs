using System.Runtime.CompilerServices;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Tests.Lsl;

/// <summary>Keeps liblsl, which would call the whole network, to loopback and to a session of its own: here and in every child.</summary>
internal static class LoopbackLsl
{
    public static string Prefix { get; } = Repository.PathTo("artifacts", "lsl");

    private static string Library => Path.Combine(Prefix, "lib", "liblsl.so");

    /// <summary>Skips also in CI, as not every machine can have conda-forge's packages.</summary>
    public static void Require() => Assert.SkipUnless(
        File.Exists(Library) && Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") == Path.GetDirectoryName(Library), "This needs conda-forge's liblsl: run make test-lsl.");

    [ModuleInitializer]
    internal static void Confine()
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        File.WriteAllText(folder["lsl_api.cfg"], $$"""
            [ports]
            IPv6 = disable
            MulticastPort = 11571
            BasePort = 11572
            [multicast]
            ResolveScope = machine
            ListenAddress = 127.0.0.1
            [lab]
            KnownPeers = {127.0.0.1}
            SessionID = {{Guid.NewGuid()}}
            [log]
            level = -3

            """);
        Environment.SetEnvironmentVariable(Liblsl.SettingsVariable, folder["lsl_api.cfg"]);
        Environment.SetEnvironmentVariable(Liblsl.PathVariable, Library);
    }
}
