using System.Diagnostics;
using Xunit;

namespace EdgeGateway.Testing;

internal sealed record ToolResult(int ExitCode, string Output, string Errors)
{
    /// <summary>The standard output of a run that must have worked.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}: {Errors}{Output}");
        return Output;
    }
}

/// <summary>Runs another program to its end.</summary>
internal static class Tool
{
    /// <summary>Debian's Python, which sees the readers installed by apt.</summary>
    public const string Python = "/usr/bin/python3";

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    public static ToolResult Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Deadline))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} {string.Join(' ', arguments)} did not end within {Deadline}: {errors.Result}");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }
}
