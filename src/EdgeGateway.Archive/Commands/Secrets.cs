using EdgeGateway.Signals;
using Spectre.Console;

namespace EdgeGateway.Archive.Commands;

internal static class Secrets
{
    /// <summary>From the terminal, unseen, or a line of standard input. Null if that has none.</summary>
    /// <param name="isNew">It is typed twice.</param>
    public static async Task<string?> ReadAsync(string name, bool isNew, CancellationToken cancellation)
    {
        if (Console.IsInputRedirected)
        {
            return await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
        }

        var terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        Task<string> Ask(string question) => new TextPrompt<string>(question).Secret(mask: null).ShowAsync(terminal, cancellation);
        var secret = await Ask($"{name}:");
        return !isNew || secret == await Ask("Once more:") ? secret : throw new UserException($"The two {name.ToLowerInvariant()}s differ.");
    }
}
