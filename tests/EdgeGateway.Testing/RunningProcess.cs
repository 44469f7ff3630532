using System.Diagnostics;
using System.Text;
using Xunit;

namespace EdgeGateway.Testing;

/// <summary>A program that runs beside a test. Disposing of it ends it, gently first.</summary>
internal sealed class RunningProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly Task[] readers;

    public RunningProcess(string program, params string[] arguments)
        : this(new ProcessStartInfo(program, arguments))
    {
    }

    public RunningProcess(ProcessStartInfo command)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
        process = Process.Start(command)!;
        readers = [Collect(process.StandardOutput, output), Collect(process.StandardError, errors)];
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public StreamWriter Input => process.StandardInput;

    public string Output => Snapshot(output);

    public string Errors => Snapshot(errors);

    /// <summary>Sends a signal, such as TERM or KILL, to a process that the test started, directly or not.</summary>
    public static void Signal(int pid, string signal) => Tool.Run("/bin/sh", "-c", """kill -s "$1" "$2" """, "sh", signal, $"{pid}");

    /// <summary>Waits for a condition, and fails at once, with the program's words, if the program ends first.</summary>
    public void WaitUntil(Func<bool> condition, string what)
    {
        Wait.Until(() => HasExited || condition(), what);
        if (HasExited && WaitForExit() is var result && !condition())
        {
            Assert.Fail($"{process.StartInfo.FileName} ended with {result.ExitCode} before {what}: {result.Errors}{result.Output}");
        }
    }

    public ToolResult WaitForExit(TimeSpan? deadline = null)
    {
        Assert.True(process.WaitForExit(deadline ?? Wait.Deadline), $"{process.StartInfo.FileName} did not end: {Errors}");

        // Children that outlive it may hold its pipes open.
        Task.WaitAll(readers, TimeSpan.FromSeconds(5));
        return new(process.ExitCode, Output, Errors);
    }

    /// <summary>SIGTERM.</summary>
    public ToolResult Terminate()
    {
        if (!HasExited)
        {
            Signal(Id, "TERM");
        }

        return WaitForExit();
    }

    /// <summary>SIGKILL, to this process alone.</summary>
    public ToolResult Kill()
    {
        process.Kill();
        return WaitForExit();
    }

    public void Dispose()
    {
        if (!HasExited)
        {
            Signal(Id, "TERM");
            if (!process.WaitForExit(TimeSpan.FromSeconds(30)))
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
            }
        }

        process.Dispose();
    }

    private static Task Collect(StreamReader pipe, StringBuilder text) => Task.Factory.StartNew(
        () =>
        {
            while (pipe.ReadLine() is { } line)
            {
                lock (text)
                {
                    text.AppendLine(line);
                }
            }
        },
        TaskCreationOptions.LongRunning);

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
