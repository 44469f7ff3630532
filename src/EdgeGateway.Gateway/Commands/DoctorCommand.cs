using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using EdgeGateway.Cli;
using EdgeGateway.Devices.Discovery;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class DoctorCommand
{
    public static Command Create() => new Command("doctor", "Name what would spoil a recording, and the fix. Run it as the user who records").Does((_, _) =>
    {
        var facts = new SystemFacts(Environment.UserName, MayUse, name => NativeLibrary.TryLoad(name, out var _), HasNetworkTime: KernelClock.NtpErrorSeconds() is not null);
        var findings = new Doctor(SystemTree.Real, facts).Examine();
        var lines = findings.Select(finding => $"{(finding.IsProblem ? "problem" : "hint")}: {finding.Text}\n    {finding.Fix.ReplaceLineEndings("\n    ")}");
        Console.WriteLine(CommandRunner.Printable(string.Join('\n', lines.DefaultIfEmpty("Nothing wrong was found."))));
        if (findings.Count(finding => finding.IsProblem) is > 0 and var count)
        {
            throw new UserException(count == 1 ? "There is a problem." : $"There are {count} problems.");
        }
    });

    /// <summary>Asked of test(1), as opening a serial port would reset some boards.</summary>
    private static bool MayUse(string node)
    {
        using var test = Process.Start("/bin/sh", ["-c", """test -r "$0" && test -w "$0" """, node]);
        test.WaitForExit();
        return test.ExitCode == 0;
    }
}
