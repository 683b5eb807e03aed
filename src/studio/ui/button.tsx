import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, MouseEvent as ReactMouseEvent, ReactNode } from "react";

interface ButtonProps extends ComponentProps<"button"> {
  tone?: "primary" | "danger" | "quiet";
  small?: boolean;
  icon?: LucideIcon;
  busy?: boolean;
  /** Ignores clicks but, unlike `disabled`, keeps the keyboard's focus. */
  inactive?: boolean;
}

/** Listens on the whole page, since the first click may have put something else under the pointer. */
function ignoreRestOfDoubleClick(event: MouseEvent): void {
  // A click from the keyboard or from a script counts 0, and may come between the two.
  if (event.detail === 1) removeEventListener("click", ignoreRestOfDoubleClick, true);
  if (event.detail < 2) return;
  event.preventDefault();
  event.stopPropagation();
}

/** A double click on it counts as one click. */
export function Button({ tone, small, icon: Icon, busy, inactive, children, ...props }: ButtonProps): ReactNode {
  const blocked = busy || inactive;

  function click(event: ReactMouseEvent<HTMLButtonElement>): void {
    if (blocked) event.preventDefault();
    else props.onClick?.(event);
    addEventListener("click", ignoreRestOfDoubleClick, true);
  }

  return (
    <button
      type="button"
      className={["button", tone, small && "small", !children && "icon-only"].filter(Boolean).join(" ")}
      title={children ? undefined : props["aria-label"]}
      aria-disabled={blocked || undefined}
      {...props}
      onClick={click}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}
