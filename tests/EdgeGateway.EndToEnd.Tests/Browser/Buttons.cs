using Microsoft.Playwright;

namespace EdgeGateway.EndToEnd.Tests.Browser;

internal static class Buttons
{
    public static async Task PressButtonsAsync(this IPage page, params string[] names)
    {
        foreach (var name in names)
        {
            await page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
        }
    }
}
