import { t } from "./words.js";

export async function call(route, request = {}) {
  let response;
  try {
    response = await fetch(`api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
  } catch {
    throw new Error(t("error.unreachable"));
  }
  const answer = await response.json().catch(() => ({ error: t("error.fault") }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Like `call`, but an answer that a later request has overtaken comes back as null. */
export function latestOnly() {
  let latest = 0;
  return async (route, request) => {
    const own = ++latest;
    try {
      const answer = await call(route, request);
      return own === latest ? answer : null;
    } catch (error) {
      if (own === latest) throw error;
      return null;
    }
  };
}
