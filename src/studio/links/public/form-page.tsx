import { useMutation, useQuery } from "@tanstack/react-query";
import { CircleCheck, Download, Link2Off, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { type ApiError, withCode } from "../../api/request.js";
import type { Json } from "../../api/types.js";
import { Button } from "../../ui/button.js";
import { Loading } from "../../ui/states.js";
import { AnswerForm } from "./answer-form.js";
import { fetchForm, type Receipt, submitForm } from "./form-api.js";
import { failureText } from "./failure-text.js";

const ASK_AGAIN = "Ask whoever sent it for a new one.";
const INCOMPLETE = ["This link does not work", `Part of it may be missing, or it no longer exists. ${ASK_AGAIN}`];
const ENDINGS: Record<string, string[]> = {
  LINK_USED: ["This link has been used", "It takes no more answers. To change something, ask whoever sent it."],
  LINK_EXPIRED: ["This link has expired", ASK_AGAIN],
  LINK_REVOKED: ["This link was withdrawn", ASK_AGAIN],
};

// A page served over plain HTTP has no `randomUUID`.
const ATTEMPT = crypto.getRandomValues(new Uint32Array(4)).join("-");

const takeFocus = (heading: HTMLElement | null): void => heading?.focus();

/** Takes the form's place, and so the keyboard's focus too. */
function Outcome(props: { icon: LucideIcon; title?: string; children: ReactNode }): ReactNode {
  return (
    <div className="card stack outcome">
      <props.icon />
      <h1 ref={takeFocus} tabIndex={-1}>
        {props.title}
      </h1>
      {props.children}
    </div>
  );
}

function Ended({ refusal }: { refusal: ApiError }): ReactNode {
  const [title, text] = ENDINGS[refusal.problems[0]?.code ?? ""] ?? INCOMPLETE;
  return (
    <Outcome icon={Link2Off} title={title}>
      <p>{text}</p>
    </Outcome>
  );
}

function Sent({ receipt }: { receipt: Receipt }): ReactNode {
  return (
    <Outcome icon={CircleCheck} title="Your answers were sent">
      <p>{receipt ? "Download your copy before you close this page." : "You can close this page."}</p>
      {receipt && (
        <a className="button primary" href={receipt.url} download>
          <Download /> Download {receipt.fileName}
        </a>
      )}
    </Outcome>
  );
}

export function FormPage({ token }: { token: string }): ReactNode {
  const form = useQuery({ queryKey: ["form"], queryFn: () => fetchForm(token), staleTime: Infinity });
  const sending = useMutation({ mutationFn: (data: Json) => submitForm(token, data, ATTEMPT) });

  function content(): ReactNode {
    const refusal = withCode(form.error ?? sending.error, "UNAUTHENTICATED");
    if (refusal) return <Ended refusal={refusal} />;
    if (sending.isSuccess) return <Sent receipt={sending.data} />;
    if (withCode(sending.error, "IDEMPOTENCY_CONFLICT")) {
      return (
        <Outcome icon={TriangleAlert} title="Your first answers did arrive">
          <p>What you changed afterwards was not sent. Tell whoever sent you the link.</p>
        </Outcome>
      );
    }
    if (form.data) {
      return (
        <AnswerForm form={form.data} isSending={sending.isPending} error={sending.error} onSend={sending.mutate} />
      );
    }
    if (!form.error) return <Loading what="the form" />;
    return (
      <Outcome icon={TriangleAlert} title="The form cannot be opened">
        <p>{failureText(form.error)}</p>
        <Button onClick={() => form.refetch()}>Try again</Button>
      </Outcome>
    );
  }

  return <main className="public-form">{content()}</main>;
}
