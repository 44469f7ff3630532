using System.CommandLine;
using System.Reflection;

namespace EdgeGateway.Cli;

internal static class SettingsCommand
{
    /// <summary>Prints the file that the program embeds as settings.toml.</summary>
    public static Command Create() => new Command("settings", "Print a commented settings file").Does((_, _) =>
    {
        using var template = Assembly.GetEntryAssembly()!.GetManifestResourceStream("settings.toml")!;
        using var output = Console.OpenStandardOutput();
        template.CopyTo(output);
    });
}
